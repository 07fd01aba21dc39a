function quantile(samples: readonly number[], share: number): number {
  const sorted = samples.toSorted((a, b) => a - b);
  const at = (sorted.length - 1) * share;
  const [below = NaN, above = NaN] = [sorted[Math.floor(at)], sorted[Math.ceil(at)]];
  return below + (above - below) * (at % 1);
}

export const median = (samples: readonly number[]): number => quantile(samples, 0.5);

function summary(samples: readonly number[], unit: string): string {
  const [low, middle, high] = [0.25, 0.5, 0.75].map((share) =>
    Number(quantile(samples, share).toPrecision(3)),
  );
  return `${middle} ${unit} (${low} to ${high}, n=${samples.length})`;
}

export interface Figure {
  measure: string;
  unit: string;
  samples: readonly number[];
  baseline?: readonly number[];
  target?: string;
}

/** Prints the median, the quartiles and the ratio of the medians. */
export function report({ measure, unit, samples, baseline, target }: Figure): void {
  const against = baseline
    ? `; baseline ${summary(baseline, unit)}; ratio ${(median(samples) / median(baseline)).toFixed(2)}`
    : '';
  console.log(`${measure}\n  ${summary(samples, unit)}${against}${target ? `; target ${target}` : ''}`);
}
