// Rubato for a piece in four-measure phrases:
//   smuck play corpus/prelude.smk --rate-curve corpus/arctic/rubato.arc
// With --map cc1=in.freedom:0:2, a wheel goes from strict time to twice the sway.
in freedom := 1;
out rate;

// Press on to the middle of a phrase, and take time at its end.
Arch is sin(0.5 / dur);
Phrase is [0.1 * Arch ~ 0.75 | -0.25 * Arch ~ 0.25];

// Four measures at 72 beats a minute take 40 / 3 seconds.
rate := 1 + freedom * [repeat(Phrase ~ (40 / 3), 6) | -0.35 * ramp ~ 10];
