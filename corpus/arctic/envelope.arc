// Control functions for a synthesizer: forty notes of random pitch, each with the same envelope.
//   smuck arctic corpus/arctic/envelope.arc --plot envelope.svg
out sum amplitude, pitch;

Envelope is [ramp ~ 0.2 | (1 - ramp) ~ 0.6 | zero ~ 0.2];
Note(in key) causes [amplitude += Envelope; pitch += unit * key];

repeat(Note(48 + irnd(25)), 40) ~ 0.1;
