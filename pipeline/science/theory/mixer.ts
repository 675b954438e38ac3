// Anderson's acceleration of an iteration x → g(x) (J. ACM 12, 547, 1965). It learns how the residual g − x
// changes along the steps so far, and goes to where that residual should vanish.
import { exp, ln } from "../math.ts";
import { dot } from "../statistics/sums.ts";

const MOST_DIRECTIONS = 12;
/** A smaller change of the residual is mostly rounding. */
const LEAST_CHANGE = 1e-11;
/** A step with a smaller part outside the known directions teaches nothing new. */
const LEAST_NEW = 0.02;

/** A change of the residual, and the change of g that came with it. */
interface Direction {
  residual: Float64Array;
  image: Float64Array;
}

export class Mixer {
  /** The first `known` have orthonormal residuals. */
  private readonly directions: Direction[];
  private known = 0;
  private readonly last: Direction;
  private hasLast = false;
  private readonly residual: Float64Array;

  /** Values that span many powers of ten are mixed in their logarithms. */
  constructor(
    size: number,
    private readonly isStiff = false,
  ) {
    const empty = (): Direction => ({ residual: new Float64Array(size), image: new Float64Array(size) });
    this.directions = Array.from({ length: MOST_DIRECTIONS }, empty);
    this.last = empty();
    this.residual = new Float64Array(size);
  }

  /** For a new g. If it is near to the last one, what was learnt still holds. */
  restart(isNear: boolean): void {
    this.hasLast = false;
    if (!isNear) this.known = 0;
  }

  /** Replaces `image`, which is g(`start`), by the next x. */
  mix(start: Float64Array, image: Float64Array): void {
    const { residual, last } = this;
    for (let i = 0; i < image.length; i++) residual[i] = 1 - start[i] / image[i];
    if (this.isStiff) for (let i = 0; i < image.length; i++) image[i] = ln(image[i]);
    if (this.hasLast) this.learn(image);
    last.residual.set(residual);
    last.image.set(image);
    this.hasLast = true;
    this.removeKnown(residual, image);
    if (!this.isStiff) return;
    // No field may change by more than a factor of e.
    const furthest = image.reduce((most, each, i) => Math.max(most, Math.abs(each - last.image[i])), 1);
    for (let i = 0; i < image.length; i++) image[i] = exp(last.image[i] + (image[i] - last.image[i]) / furthest);
  }

  private learn(newImage: Float64Array): void {
    if (this.known === MOST_DIRECTIONS) this.known = 0;
    const { residual, image } = this.directions[this.known];
    for (let i = 0; i < image.length; i++) {
      residual[i] = this.residual[i] - this.last.residual[i];
      image[i] = newImage[i] - this.last.image[i];
    }
    const whole = Math.sqrt(dot(residual, residual));
    this.removeKnown(residual, image);
    const length = Math.sqrt(dot(residual, residual));
    if (!(length > LEAST_CHANGE && length > LEAST_NEW * whole)) return;
    for (let i = 0; i < image.length; i++) {
      residual[i] /= length;
      image[i] /= length;
    }
    this.known++;
  }

  private removeKnown(residual: Float64Array, image: Float64Array): void {
    for (let k = 0; k < this.known; k++) {
      const direction = this.directions[k];
      const part = dot(residual, direction.residual);
      for (let i = 0; i < image.length; i++) {
        residual[i] -= part * direction.residual[i];
        image[i] -= part * direction.image[i];
      }
    }
  }
}
