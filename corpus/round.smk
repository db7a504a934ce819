// A round in four parts. Each has the tune twice, two measures behind the one before, and then
// goes on ringing the bells until the last has finished.
@title Frère Jacques
@composer Traditional
@bpm 112
@meter 4/4
k1b

@part Soprano
@instrument gm:flute
@pan 40
[
  [f5|q|mf "Frè" g "re" a "Jac" f "ques," |]x2
  [a5|q "dor" b "mez" c|h "vous?" |]x2
  [c6|e|f "Son" d "nez" c "les" b "ma" a|q "ti" f "nes!" |]x2
  [f5|q|mf "Ding," c "dang," f|h "dong." |]x2
]x2
[f5|q|mp c f|h |]x6

@part Alto
@instrument gm:oboe
@pan 88
[r|w |]x2
[
  [f4|q|mf g a f |]x2
  [a4|q b c|h |]x2
  [c5|e|f d c b a|q f |]x2
  [f4|q|mf c f|h |]x2
]x2
[f4|q|mp c f|h |]x4

@part Tenor
@instrument gm:clarinet
@pan 54
[r|w |]x4
[
  [f4|q|mf g a f |]x2
  [a4|q b c|h |]x2
  [c5|e|f d c b a|q f |]x2
  [f4|q|mf c f|h |]x2
]x2
[f4|q|mp c f|h |]x2

@part Bass
@instrument gm:bassoon
@pan 74
[r|w |]x6
[
  [f3|q|mf g a f |]x2
  [a3|q b c|h |]x2
  [c4|e|f d c b a|q f |]x2
  [f3|q|mf c f|h |]x2
]x2
