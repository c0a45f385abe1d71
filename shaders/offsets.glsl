// A hairline lights one sample in each column, or row, that it crosses. That sample says how far the line's edges lie
// past it by two offsets, which ride in the lowest bits of its priority. So an edge is placed to a fraction of a sample.
//
//     | order | 4 bits, far | 4 bits, near |          far
//                                               near ─┼─ far
//                                                    near
const int OFFSET_STEPS = 8;
const int OFFSETS = 2 * OFFSET_STEPS;
const int OFFSET_PAIRS = OFFSETS * OFFSETS;
