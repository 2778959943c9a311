/** What a parsing thread does with a batch. */
import { createRenderer, type Batch, type Rendered, type RenderJob } from '../../batch/render.js';

export interface Timed {
  rendered: Rendered;
  milliseconds: number;
}

export function createHandler(job: RenderJob): (batch: Batch) => Timed {
  const render = createRenderer(job);
  return (batch) => {
    const started = performance.now();
    return { rendered: render(batch), milliseconds: performance.now() - started };
  };
}
