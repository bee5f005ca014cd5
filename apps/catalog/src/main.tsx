import { render } from 'preact';
import { Site } from './site.js';

const root = document.getElementById('site');
if (root) {
  root.replaceChildren();
  render(<Site />, root);
}
