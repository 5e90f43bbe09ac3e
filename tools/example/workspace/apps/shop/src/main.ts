import { button, priceTag } from '@acme/ui';
import { header } from './header';

document.body.innerHTML = header('Shop') + priceTag(1999) + button('Open the cart');

document.querySelector('button')?.addEventListener('click', async () => {
  const { cartPage } = await import('cart/Page');
  document.body.innerHTML = cartPage({ lines: [{ price: 1999, quantity: 1 }] }, { name: 'Guest', visits: 1 });
});
