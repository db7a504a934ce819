// A gesture that stretches without distortion: however long the note, its grace note lasts 80 ms.
//   smuck play corpus/arctic/grace.arc
Graced(in grace, in pitch) causes [
    value share := 0.08 / dur;
    play(grace, 0.5) ~ share | play(pitch, 0.7) ~ (1 - share)
];

Tune causes [Graced(74, 72) | Graced(69, 67) ~ 0.5 | play(64, 0.6) ~ 0.5 | Graced(62, 60) ~ 2];

[Tune ~ 0.4 | Tune ~ 0.8 | Tune ~ 1.6];
