// The script of a saved web page: see export/html.ts. The build makes it into one file, figure.js.
import { messageOf } from '../../scene/errors';
import { parseScene } from '../../scene/scene';
import { byId, element } from '../dom';
import '../styles/page.css';
import { embed } from './embed';

const picture = element('div', { id: 'picture' });
const stage = element(
  'main',
  { id: 'stage' },
  element('h1', { className: 'unseen' }, document.title),
  picture,
  element('div', { id: 'messages' }),
);
document.body.append(stage);
try {
  const { textContent, dataset } = byId('fractaline-scene');
  window.fractaline = embed(picture, { scene: parseScene(textContent), side: Number(dataset.side) });
} catch (error) {
  stage.replaceChildren(element('p', { className: 'apology', role: 'alert' }, messageOf(error)));
}
