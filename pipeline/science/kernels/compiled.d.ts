/** A compiled kernel, in base 64. */
declare const kernel: string;
export default kernel;
