/** Losses in nats. Each sums over the last axis and keeps the others, so end with `.mean()`. */
import { sendGradient } from "./arithmetic.ts";
import { Binary } from "./kernels.ts";
import { kernels } from "./memory.ts";
import { resolveAxis, sameShape, show } from "./shape.ts";
import { isTracked, record } from "./tape.ts";
import { Tensor } from "./tensor.ts";

/**
 * The negative log-likelihood of `targets` in [0, 1] under independent Bernoulli laws, summed over
 * the last axis. The targets broadcast to the shape of `logits`.
 */
export function bernoulliLoss(logits: Tensor, targets: Tensor): Tensor {
  const { shape } = logits, columns = shape[resolveAxis(shape, -1)], kept = shape.with(-1, 1);
  const whole = sameShape(targets.shape, shape) ? targets : targets.broadcastTo(shape);
  const y = new Tensor(shape.slice(0, -1)), slopes = new Tensor(shape);
  kernels.bernoulliLoss(logits.address, whole.address, slopes.address, y.address, y.size, columns);
  if (!isTracked(logits) && !isTracked(whole)) return y;
  record(y, (gradient) => {
    const send = (x: Tensor, slope: Tensor): void =>
      sendGradient(x, Binary.multiply, shape, gradient, kept, slope.address, shape);
    if (isTracked(logits)) send(logits, slopes);
    if (isTracked(whole)) send(whole, logits.stopGradient().neg());
  });
  return y;
}

/** -ln softmax(logits)[label] for each line along the last axis. */
export function crossEntropy(logits: Tensor, labels: ArrayLike<number>): Tensor {
  if (labels.length * logits.shape[resolveAxis(logits.shape, -1)] !== logits.size) {
    throw new RangeError(`Cannot match ${labels.length} labels to logits ${show(logits.shape)}.`);
  }
  return logits.logSoftmax().takeAlong(labels).squeeze(-1).neg();
}
