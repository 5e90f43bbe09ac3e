export default {
  name: 'shop',
  remotes: ['cart'],
  exposes: { './Header': './src/header.ts' },
};
