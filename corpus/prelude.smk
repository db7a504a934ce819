// A prelude in the manner of Bach: one broken chord to a measure, over a slowly moving bass.
@title Prelude in D minor
@bpm 72
@meter 4/4
k1bm

@part Piano
@instrument gm:piano
@volume 127

// Home, and away by the smallest steps
[r|e f4|s|mp a4 d5 f4 a4 d5]x2 |
[r|e g4|s b4 e5 g4 b4 e5]x2 |
[r|e g4|s a4 e5 g4 a4 e5]x2 |
[r|e f4|s a4 d5 f4 a4 d5]x2 |
// Falling by fifths, to F major
[r|e g4|s|mf d5 f5 g4 d5 f5]x2 |
[r|e g4|s c5 e5 g4 c5 e5]x2 |
[r|e f4|s|v0.55 c5 e5 f4 c5 e5]x2 |
[r|e f4|s b4 d5 f4 b4 d5]x2 |
[r|e e4|s|mp g4 c5 e4 g4 c5]x2 |
[r|e c4|s f4 c5 c4 f4 c5]x2 |
[r|e d4|s|v0.45 g4 b4 d4 g4 b4]x2 |
[r|e e4|s g4 b4 e4 g4 b4]x2 |
[r|e c4|s|p f4 a4 c4 f4 a4]x2 |
// Through G minor, with the bass climbing
[r|e c4|s|v0.45 eb4 a4 c4 eb4 a4]x2 |
[r|e b3|s|mp d4 g4 b3 d4 g4]x2 |
[r|e bn3|s|v0.55 d4 f4 bn3 d4 f4]x2 |
// The dominant, held for six measures
[r|e a3|s|p c#4 e4 a3 c#4 e4]x2 |
[r|e a3|s|mp d4 f4 a3 d4 f4]x2 |
[r|e c#4|s|mf e4 b4 c#4 e4 b4]x2 |
[r|e f4|s|v0.65 a4 d5 f4 a4 d5]x2 |
[r|e e4|s|f g4 d5 e4 g4 d5]x2 |
[r|e e4|s|mf g4 c#5 e4 g4 c#5]x2 |
// Home again
[r|e c4|s|mp f#4 a4 c4 f#4 a4]x2 |
[r|e b3|s|v0.45 d4 g4 b3 d4 g4]x2 |
@bpm 66 r|e g3|s|p b c#4 e g b @bpm 60 g e c# e @bpm 52 g f @bpm 44 e c# |
a3:d4:f#4:d5|w |

// The left hand. After `s~h` the next note comes in a sixteenth, while this one rings for a half.
@voice
[d3|s~h|mp a3|q..]x2 | [d3|s~h b3|q..]x2 | [c#3|s~h a3|q..]x2 |
[d3|s~h a3|q..]x2 | [d3|s~h|mf b3|q..]x2 | [c3|s~h b3|q..]x2 |
[c3|s~h|v0.55 a3|q..]x2 | [b2|s~h a3|q..]x2 | [b2|s~h|mp g3|q..]x2 |
[a2|s~h f3|q..]x2 | [b2|s~h|v0.45 f3|q..]x2 | [c3|s~h g3|q..]x2 |
[f2|s~h|p f3|q..]x2 | [f#2|s~h|v0.45 d3|q..]x2 | [g2|s~h|mp d3|q..]x2 |
[g#2|s~h|v0.55 d3|q..]x2 | [a2|s~h|p e3|q..]x2 | [a2|s~h|mp f3|q..]x2 |
[a2|s~h|mf g3|q..]x2 | [a2|s~h|v0.65 a3|q..]x2 | [a2|s~h|f a3|q..]x2 |
[a2|s~h|mf a3|q..]x2 | [d2|s~h|mp d3|q..]x2 | [d2|s~h|v0.45 d3|q..]x2 |
d2|s~w|p d3|3.75 | d2:d3|w |
