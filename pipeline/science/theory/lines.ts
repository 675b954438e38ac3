// One line of the infinite board at fugacity λ holds k queens with weight λ^k x^(k(k−1)/2) / k!.
// The exponent is the line's energy in the paper's Eq. (2), and x = exp(−1/T).

const MOST_QUEENS = 30;

/** It is weighed again in place, since a curve weighs millions of lines. */
export class Diagonal {
  partition = Number.NaN;
  /** μ/λ, the factor that the line gives each of its sites. */
  field = Number.NaN;
  /** g⟨k(k−1)/2⟩ / ε, with ε = e^(−β/2). */
  scaledEnergy = Number.NaN;

  weigh(fugacity: number, epsilon: number): this {
    const x = epsilon * epsilon;
    let partition = 1 + fugacity;
    let queens = fugacity;
    let pairs = 0;
    let term = (fugacity * fugacity * epsilon) / 2;
    for (let k = 2, repulsion = x * x; k < MOST_QUEENS && term * k * k > 1e-17 * pairs; k++, repulsion *= x) {
      partition += term * epsilon;
      queens += k * term * epsilon;
      pairs += (term * k * (k - 1)) / 2;
      term *= (fugacity * repulsion) / (k + 1);
    }
    this.partition = partition;
    this.field = queens / (partition * fugacity);
    this.scaledEnergy = pairs;
    return this;
  }
}

/**
 * At density 1 a row or column holds one queen on average, and its λ grows as 1/ε when it cools. So it is described
 * by `scaled` = λu, with weights relative to k = 1. There the unit u is ε, and nothing then cancels, even at T = 0.
 * At any other density u is 1.
 */
export class Row {
  /** g/λ − 1. */
  partitionExcess = Number.NaN;
  /** (μ − 1)/u, and its slope against ln λ. */
  excess = Number.NaN;
  excessSlope = Number.NaN;
  /** ⟨k(k−1)/2⟩/u. */
  scaledEnergy = Number.NaN;

  /** `ratio` is ε/u. */
  weigh(scaled: number, epsilon: number, unit: number, ratio: number): void {
    // Each sum is over k ≠ 1, with one factor u taken out.
    let weight = 1 / scaled;
    let first = -weight;
    let second = weight;
    let pairs = 0;
    let term = (scaled * ratio * ratio) / 2;
    for (
      let k = 2, repulsion = epsilon * epsilon * epsilon * ratio;
      k < MOST_QUEENS && term * k * k > 1e-17 * pairs;
      k++, repulsion *= epsilon * epsilon
    ) {
      weight += term;
      first += (k - 1) * term;
      second += (k - 1) * (k - 1) * term;
      pairs += (term * k * (k - 1)) / 2;
      term *= (scaled * repulsion) / (k + 1);
    }
    const partition = 1 + unit * weight;
    this.partitionExcess = unit * weight;
    this.excess = first / partition;
    this.excessSlope = second / partition - unit * this.excess * this.excess;
    this.scaledEnergy = pairs / partition;
  }
}
