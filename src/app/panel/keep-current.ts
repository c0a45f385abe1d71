import type { Section } from './section';

/**
 * Runs slow work again whenever `inputs` have changed: one run at a time, and only while the section is open and the
 * picture at rest. Returns a function that looks for a change.
 */
export function keepCurrent(section: Section, inputs: () => unknown, work: () => Promise<void>): () => void {
  const { viewer } = section.session;
  let [done, isBusy] = ['', false];
  function update(): void {
    if (isBusy || !section.isOpen || !viewer.isSettled || viewer.scene.animation?.playing) return;
    const wanted = JSON.stringify(inputs());
    if (wanted === done) return;
    [done, isBusy] = [wanted, true];
    void work().finally(() => ((isBusy = false), update()));
  }
  section.onSync(update);
  viewer.statusChanged.listen(update);
  return update;
}
