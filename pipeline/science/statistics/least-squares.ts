import { levenbergMarquardt } from "ml-levenberg-marquardt";
import { inverse, Matrix, QrDecomposition, SingularValueDecomposition } from "ml-matrix";
import type { Measured } from "../../../schemas/source/common.ts";
import { hypot, square } from "../math.ts";
import { dot, sum } from "./sums.ts";

export interface Fit {
  parameters: Measured[];
  covariance: number[][];
  chi2: number;
  dof: number;
}

/** The matrix that takes data to the least-squares parameters. Columns are scaled first, as they may differ by many orders. */
function leastSquaresOperator(design: number[][]): Matrix {
  const matrix = new Matrix(design);
  const scales = design[0].map((_, k) => hypot(...matrix.getColumn(k)) || 1);
  return new SingularValueDecomposition(matrix.divRowVector(scales), { autoTranspose: true })
    .inverse()
    .divColumnVector(scales);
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

function describeFit(values: number[], gradients: number[][], data: readonly Measured[], predicted: number[]): Fit {
  const operator = leastSquaresOperator(gradients.map((row, i) => row.map((entry) => entry / data[i].error)));
  const covariance = operator.mmul(operator.transpose()).to2DArray();
  return {
    parameters: values.map((value, k) => ({ value, error: Math.sqrt(covariance[k][k]) })),
    covariance,
    chi2: sum(data.map(({ value, error }, i) => square((value - predicted[i]) / error))),
    dof: data.length - values.length,
  };
}

/** Weighted least squares for data[i] ≈ design[i] · parameters. */
export function fitLinear(design: number[][], data: readonly Measured[]): Fit {
  const operator = leastSquaresOperator(design.map((row, i) => row.map((entry) => entry / data[i].error)));
  const values = operator.mmul(Matrix.columnVector(data.map(({ value, error }) => value / error))).to1DArray();
  return describeFit(
    values,
    design,
    data,
    design.map((row) => dot(row, values)),
  );
}

export interface Model {
  value(parameters: number[], point: number): number;
  gradient(parameters: number[], point: number): number[];
}

/** Weighted least squares by Marquardt's method (J. SIAM 11, 431, 1963), from a good start. The model takes the index of the data point. */
export function fitNonlinear(model: Model, start: number[], data: readonly Measured[]): Fit {
  const points = data.map((_, i) => i);
  const { parameterValues } = levenbergMarquardt(
    { x: points, y: data.map(({ value, error }) => value / error) },
    (parameters: number[]) => (i: number) => model.value(parameters, i) / data[i].error,
    { initialValues: start, gradientDifference: 1e-6, centralDifference: true, maxIterations: 100, errorTolerance: 0 },
  );
  const gradients = points.map((i) => model.gradient(parameterValues, i));
  return describeFit(
    parameterValues,
    gradients,
    data,
    points.map((i) => model.value(parameterValues, i)),
  );
}
