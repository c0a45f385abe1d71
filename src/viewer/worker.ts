import { runJob, type JobName } from '../curves/curlicue/jobs';

onmessage = ({ data: { name, input } }: MessageEvent<{ name: JobName; input: unknown[] }>) => {
  const result = runJob(name, input) as ArrayBufferView | Record<string, ArrayBufferView>;
  const arrays = ArrayBuffer.isView(result) ? [result] : Object.values(result);
  postMessage(result, { transfer: arrays.map(({ buffer }) => buffer) });
};
