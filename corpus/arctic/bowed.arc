// A shape for every note: a 10 ms attack, a swell as long as the note, and a vibrato that sets in late.
//   smuck play corpus/round.smk --instrument sine --shapes corpus/arctic/bowed.arc
in vibrato := 0.25; // Semitones each way.
out level, detune;

Part(in pitch, in velocity) causes [
    value attack := min(0.01 / dur, 0.5);
    level := [0.6 * ramp ~ attack | (0.6 + 0.4 * sin(0.5 / dur)) ~ (1 - attack)];
    detune := vibrato * sin(5.5) * ramp * min(dur, 1);
];
