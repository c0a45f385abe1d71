export { segments, vertexAt } from './curves/segments';
export type { Curve, CurveInput } from './scene/curve';
export { parseFractint, type FractintEntry } from './scene/fractint';
export { parseScene, type Scene, type SceneInput } from './scene/scene';
