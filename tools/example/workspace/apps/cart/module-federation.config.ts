export default {
  name: 'cart',
  remotes: ['shop'],
  exposes: { './Page': './src/page.ts' },
};
