// AssemblyScript. `deno task build:kernels` compiles it to ../votes_wasm.ts.
//
// The t-th arrival displaces a voter on only about k / t of the test rows. A vector scan finds
// those, and each costs a constant. ../knn_votes.ts describes the arrays.

let tests: i32 = 0, lanes: i32 = 0, neighbours: i32 = 0, players: i32 = 0;
let ranks: usize = 0, classAt: usize = 0, testClass: usize = 0, changed: usize = 0;
let voters: usize = 0, farthest: usize = 0, tallies: usize = 0, credits: usize = 0;
/** Bytes per test row in `voters` and in `tallies`. */
let voterBytes: usize = 0, tallyBytes: usize = 0;
let members: i32 = 0, correct: f64 = 0;

export function setSizes(
  n: i32,
  m: i32,
  padded: i32,
  k: i32,
  voterRow: usize,
  tallyRow: usize,
): void {
  players = n;
  tests = m;
  lanes = padded;
  neighbours = k;
  voterBytes = voterRow;
  tallyBytes = tallyRow;
}

export function setInputs(
  ranksAt: usize,
  classesAt: usize,
  testClassAt: usize,
  changedAt: usize,
): void {
  ranks = ranksAt;
  classAt = classesAt;
  testClass = testClassAt;
  changed = changedAt;
}

/** Starts an empty coalition, on memory that the caller has zeroed. */
export function start(
  votersAt: usize,
  farthestAt: usize,
  talliesAt: usize,
  creditsAt: usize,
): void {
  voters = votersAt;
  farthest = farthestAt;
  tallies = talliesAt;
  credits = creditsAt;
  members = 0;
  correct = 0;
}

// A row of `voters` opens with the class of its farthest voter, then a word of ones that ends every
// downward search, then one bit per rank.
const WALL: usize = 8, BITS: usize = 16;

/** Until there are k members, everyone votes everywhere. Returns the end of `changed`. */
function join(own: usize, label: i32): usize {
  const count = tests, bounds = farthest, flags = voters, stride = voterBytes;
  const votes = tallies + (label << 1), rowBytes = tallyBytes;
  let out = changed;
  for (let test = 0; test < count; test++, out += 4) {
    const rank = load<u16>(own + (test << 1)) as i32, row = flags + test * stride;
    const bound = load<u16>(bounds + (test << 1)) as i32;
    store<u8>(
      row + (rank >> 3),
      (load<u8>(row + (rank >> 3), BITS) as i32) | (1 << (rank & 7)),
      BITS,
    );
    store<u64>(row, -1, WALL);
    store<i32>(row, select(label, load<i32>(row), rank >= bound));
    store<u16>(bounds + (test << 1), max(rank, bound));
    store<u16>(votes + test * rowBytes, load<u16>(votes + test * rowBytes) + 1);
    store<i32>(out, test);
  }
  return out;
}

/** One bit for each of 16 test rows, set where the rank at `own` is below the one at `bound`. */
function nearerOf16(own: usize, bound: usize): u64 {
  const low = i16x8.ge_u(v128.load(own), v128.load(bound));
  const high = i16x8.ge_u(v128.load(own, 16), v128.load(bound, 16));
  return (i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)) ^ 0xffff) as u64;
}

/** Unseats the farthest voter wherever the arrival is nearer. Returns the end of `changed`. */
function displace(own: usize, label: i32): usize {
  const bounds = farthest, flags = voters, stride = voterBytes, classes = classAt, n = players;
  const votes = tallies, rowBytes = tallyBytes;
  let out = changed;
  for (let first = 0; first < lanes; first += 64) {
    let hits: u64 = 0;
    for (let part = 0; part < 64; part += 16) {
      const offset = (first + part) << 1;
      hits |= nearerOf16(own + offset, bounds + offset) << (part as u64);
    }
    for (; hits !== 0; hits &= hits - 1) {
      const test = first + (ctz(hits) as i32), row = flags + test * stride;
      const rank = load<u16>(own + (test << 1)) as i32,
        leaving = load<u16>(bounds + (test << 1)) as i32;
      // The 64 bits that end at the leaver's byte nearly always hold the next voter.
      let byte = (leaving >> 3) - 7;
      let nearer = load<u64>(row + byte, BITS) & ~((-1 as u64) << ((56 + (leaving & 7)) as u64));
      while (nearer === 0) nearer = load<u64>(row + (byte -= 8), BITS);
      const bound = max(rank, (byte << 3) + 63 - (clz(nearer) as i32));
      store<u8>(
        row + (rank >> 3),
        (load<u8>(row + (rank >> 3), BITS) as i32) | (1 << (rank & 7)),
        BITS,
      );
      store<u16>(bounds + (test << 1), bound);

      // Fetched now and used at the next hit, so that nothing waits for this cache miss.
      const lost = load<i32>(row), tally = votes + test * rowBytes;
      store<i32>(row, load<u16>(classes + ((test * n + bound) << 1)));
      store<u16>(tally + (label << 1), load<u16>(tally + (label << 1)) + 1);
      store<u16>(tally + (lost << 1), load<u16>(tally + (lost << 1)) - 1);
      store<i32>(out, test);
      out += i32(lost !== label) << 2;
    }
  }
  return out;
}

/** Credits each changed vote. A pass of its own, so that vector loads need not wait on stores. */
function recount(end: usize): void {
  const rowBytes = tallyBytes, votes = tallies, truths = testClass, earned = credits;
  let change: f64 = 0;
  for (let at = changed; at < end; at += 4) {
    const test = load<i32>(at), tally = votes + test * rowBytes;
    const right = v128.load16_splat(tally + (load<i32>(truths + (test << 2)) << 1));
    let beaten = 0, ties = 0, block = tally;
    do {
      const low = v128.load(block), high = v128.load(block, 16);
      beaten |= i8x16.bitmask(i16x8.gt_s(i16x8.max_s(low, high), right));
      ties += popcnt(
        i8x16.bitmask(i8x16.narrow_i16x8_s(i16x8.eq(low, right), i16x8.eq(high, right))),
      );
      block += 32;
    } while (block < tally + rowBytes);
    const credit = (i32(beaten === 0) as f64) / (ties as f64);
    change += credit - load<f64>(earned + (test << 3));
    store<f64>(earned + (test << 3), credit);
  }
  correct += change;
}

/** Credits each changed test row with its number of right votes. */
function recountVotes(end: usize): void {
  for (let at = changed; at < end; at += 4) {
    const test = load<i32>(at), truth = load<i32>(testClass + (test << 2));
    const credit = load<u16>(tallies + test * tallyBytes + (truth << 1)) as f64;
    correct += credit - load<f64>(credits + (test << 3));
    store<f64>(credits + (test << 3), credit);
  }
}

/** Adds a training row of the class `label`. Returns the number of right votes, or of right rows. */
export function add(player: i32, label: i32, countsVotes: bool): f64 {
  const own = ranks + ((player * lanes) << 1);
  const end = members++ < neighbours ? join(own, label) : displace(own, label);
  if (countsVotes) recountVotes(end);
  else recount(end);
  return correct;
}
