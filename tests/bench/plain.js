import LSystem from 'lindenmayer';
import * as THREE from 'three';

// The plain way: every segment in one Float32Array, one LineSegments, no antialiasing.

export function plainDragon(depth) {
  const segments = new Float32Array(4 * 2 ** depth);
  const length = Math.SQRT1_2 ** depth;
  let [x, y] = [0, 0];
  let [dx, dy] = [length * Math.cos((-depth * Math.PI) / 4), length * Math.sin((-depth * Math.PI) / 4)];
  for (let n = 1, at = 0; at < segments.length; n++) {
    segments[at++] = x;
    segments[at++] = y;
    segments[at++] = x += dx;
    segments[at++] = y += dy;
    const side = n & ((n & -n) << 1) ? -1 : 1;
    const turned = -side * dy;
    dy = side * dx;
    dx = turned;
  }
  return segments;
}

export function plainCurlicue(s, steps) {
  const segments = new Float32Array(4 * steps);
  let x = 0;
  let y = 0;
  let theta = 0;
  let phi = 0;
  const bend = 2 * Math.PI * (s % 1);
  for (let at = 0; at < segments.length;) {
    segments[at++] = x;
    segments[at++] = y;
    segments[at++] = x += Math.cos(phi);
    segments[at++] = y += Math.sin(phi);
    if ((phi += theta) >= 2 * Math.PI) phi -= 2 * Math.PI;
    if ((theta += bend) >= 2 * Math.PI) theta -= 2 * Math.PI;
  }
  return segments;
}

/** The same loop with nothing stored, to set against the ladder. */
export function sinCosLoop(s, steps) {
  let x = 0;
  let y = 0;
  let theta = 0;
  let phi = 0;
  const bend = 2 * Math.PI * (s % 1);
  for (let n = 0; n < steps; n++) {
    x += Math.cos(phi);
    y += Math.sin(phi);
    if ((phi += theta) >= 2 * Math.PI) phi -= 2 * Math.PI;
    if ((theta += bend) >= 2 * Math.PI) theta -= 2 * Math.PI;
  }
  return [x, y];
}

/** Rewrites the whole word with the `lindenmayer` package, and walks it with a right-angled turtle. */
export function lindenmayerSegments(axiom, productions, depth, count) {
  const segments = new Float32Array(4 * count);
  const turtle = { x: 0, y: 0, dx: 1, dy: 0, at: 0 };
  const turn = (side) => () => {
    const { dx, dy } = turtle;
    turtle.dx = -side * dy;
    turtle.dy = side * dx;
  };
  const draw = () => {
    segments[turtle.at++] = turtle.x;
    segments[turtle.at++] = turtle.y;
    segments[turtle.at++] = turtle.x += turtle.dx;
    segments[turtle.at++] = turtle.y += turtle.dy;
  };
  const system = new LSystem({ axiom, productions, finals: { F: draw, '+': turn(1), '-': turn(-1) } });
  system.iterate(depth);
  system.final();
  return segments;
}

/** Times generating, uploading and drawing, and then a frame of a zoom. `pixels` is the first picture, bottom row first. */
export function timePlain(generate, view, { width, height }, zooms = true) {
  const renderer = new THREE.WebGLRenderer({ antialias: false });
  renderer.setSize(width, height);
  renderer.sortObjects = false;
  const [x, y, half, wide] = [
    Number(view.x),
    Number(view.y),
    view.size / 2,
    (view.size / 2) * (width / height),
  ];
  const camera = new THREE.OrthographicCamera(-wide, wide, half, -half, -1, 1);
  camera.position.set(x, y, 0);
  const lines = new THREE.LineSegments(undefined, new THREE.LineBasicMaterial());
  lines.frustumCulled = false;
  const gl = renderer.getContext();
  const timeFrame = (segments) => {
    const began = performance.now();
    if (segments)
      lines.geometry = new THREE.BufferGeometry().setAttribute(
        'position',
        new THREE.BufferAttribute(segments(), 2),
      );
    renderer.render(lines, camera);
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    return performance.now() - began;
  };
  // Shaders are compiled beforehand, as the viewer's are.
  timeFrame(() => new Float32Array([0, 0, 1, 1]));
  const picture = timeFrame(generate);
  const pixels = new Uint8Array(4 * width * height);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  camera.zoom = 2;
  camera.updateProjectionMatrix();
  const frame = zooms && timeFrame();
  renderer.dispose();
  renderer.forceContextLoss();
  return { picture, frame, pixels };
}

export function lindenmayerWord({ axiom, rules, ignore, depth }) {
  const system = new LSystem({ axiom, ignoredSymbols: ignore, branchSymbols: '[]' });
  for (const rule of rules) system.setProduction(...rule.replaceAll(' ', '').split(/(?<=.)->/));
  return system.iterate(depth);
}
