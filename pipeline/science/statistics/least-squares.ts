import { levenbergMarquardt } from "ml-levenberg-marquardt";
import { inverse, Matrix, QrDecomposition, SingularValueDecomposition } from "ml-matrix";
import type { Measured } from "../../../schemas/source/common.ts";
import { hypot, square } from "../math.ts";
import { dot, sumOf } from "./sums.ts";

export interface Fit {
  parameters: Measured[];
  covariance: number[][];
  chi2: number;
  dof: number;
}

export interface Solution {
  parameters: number[];
  /** The matrix that takes the targets to the parameters. */
  operator(): Matrix;
}

/** For a large fit, and several times faster. The columns must be independent. */
export function solveLeastSquares(design: number[][], targets: number[]): Solution {
  const factors = new QrDecomposition(design);
  return {
    parameters: factors.solve(Matrix.columnVector(targets)).to1DArray(),
    operator() {
      const root = inverse(factors.upperTriangularMatrix);
      return root.mmul(new Matrix(design).mmul(root).transpose());
    },
  };
}

/** The error of a function of the parameters, from its gradient. */
export function errorAlong(gradient: number[], covariance: number[][]): number {
  let variance = 0;
  for (let k = 0; k < gradient.length; k++)
    if (gradient[k] !== 0) variance += gradient[k] * dot(covariance[k], gradient);
  return Math.sqrt(Math.abs(variance));
}

/** The matrix that takes the data, each over its error, to the parameters. */
function operatorOf<Datum extends Measured>(data: readonly Datum[], gradientAt: (datum: Datum) => number[]): Matrix {
  const matrix = new Matrix(data.map((datum) => gradientAt(datum).map((entry) => entry / datum.error)));
  // The columns may differ by many orders, so they are scaled first.
  const scales = matrix.getRow(0).map((_, k) => hypot(...matrix.getColumn(k)) || 1);
  return new SingularValueDecomposition(matrix.divRowVector(scales), { autoTranspose: true })
    .inverse()
    .divColumnVector(scales);
}

function describeFit(values: number[], operator: Matrix, residuals: number[]): Fit {
  const covariance = operator.mmul(operator.transpose()).to2DArray();
  const parameters = values.map((value, k) => ({ value, error: Math.sqrt(covariance[k][k]) }));
  return { parameters, covariance, chi2: sumOf(residuals, square), dof: residuals.length - values.length };
}

/** Weighted least squares for datum ≈ basis(datum) · parameters. */
export function fitLinear<Datum extends Measured>(data: readonly Datum[], basis: (datum: Datum) => number[]): Fit {
  const operator = operatorOf(data, basis);
  const values = operator.mmul(Matrix.columnVector(data.map(({ value, error }) => value / error))).to1DArray();
  const residuals = data.map((datum) => (datum.value - dot(basis(datum), values)) / datum.error);
  return describeFit(values, operator, residuals);
}

/** Weighted least squares by Marquardt's method (J. SIAM 11, 431, 1963), from a good start. */
export function fitNonlinear<Datum extends Measured>(
  data: readonly Datum[],
  model: (parameters: number[], datum: Datum) => number,
  gradient: (parameters: number[], datum: Datum) => number[],
  start: number[],
): Fit {
  const { parameterValues: values } = levenbergMarquardt(
    { x: data.map((_, i) => i), y: data.map(({ value, error }) => value / error) },
    (parameters: number[]) => (i: number) => model(parameters, data[i]) / data[i].error,
    { initialValues: start, gradientDifference: 1e-6, centralDifference: true, maxIterations: 100, errorTolerance: 0 },
  );
  const operator = operatorOf(data, (datum) => gradient(values, datum));
  const residuals = data.map((datum) => (datum.value - model(values, datum)) / datum.error);
  return describeFit(values, operator, residuals);
}
