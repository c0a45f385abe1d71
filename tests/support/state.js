import { PRESETS } from '../../src/app/gallery/presets.ts';
import { curveField, numeric, setting } from '../../src/app/panel/binding.ts';
import { openScene } from '../../src/app/state/opening.ts';
import { contextOf, draftOf, faultAt, initialState, reduce } from '../../src/app/state/state.ts';
import { modelOf } from '../../src/curves/common/builder.ts';
import { Cache } from '../../src/curves/common/cache.ts';
import { checkScene } from '../../src/scene/scene.ts';

/** The action of typing in a field. With no binding it sets the curve's number of that name. */
export const typing = (field, text, binding = numeric(curveField(field.toLowerCase()))) => ({
  type: 'edit',
  field,
  text,
  isKept: true,
  change: setting(binding, text),
});

export const editing = (field, change) => ({
  type: 'edit',
  field,
  change: typeof change === 'function' ? change : () => change,
});

export const opening = (scene) => editing('Scene', openScene(checkScene({ version: 1, ...scene })));

/** The app without its page. Curves are built when the test says, so that other actions can come between. */
export class Bench {
  cache = new Cache();

  constructor(scene) {
    this.state = initialState(checkScene(PRESETS[0].scene));
    this.do({ type: 'visit', serial: -1, change: opening(scene).change });
  }

  get scene() {
    return this.state.now.scene;
  }

  get context() {
    return contextOf(this.state);
  }

  message = (field) => faultAt(this.state, field)?.message ?? '';
  text = (field) => draftOf(this.state, field)?.text;

  begin(action) {
    this.state = reduce(this.state, typeof action === 'string' ? { type: action } : action);
    return this;
  }

  build() {
    try {
      modelOf(this.state.asked.scene, this.cache);
    } catch (fault) {
      return this.begin({ type: 'refuse', fault });
    }
    return this.begin('accept');
  }

  /** Each action in turn, and each to its end. */
  do(...actions) {
    for (const action of actions.length ? actions : ['release'])
      for (this.begin(action); this.state.asked;) this.build();
    return this;
  }
}
