/** The chance that the best score, drawn at random among ties within `slack`, is the right one. */
export function creditFor(scores: Float64Array, right: number, slack: number = 0): number {
  let ties = 0;
  for (let other = 0; other < scores.length; other++) {
    if (scores[other] > scores[right] + slack) return 0;
    if (scores[other] >= scores[right] - slack) ties++;
  }
  return 1 / ties;
}
