// A tremolo that lasts until the pedal goes down, and then a fade from wherever it was.
//   smuck play corpus/round.smk --loop --automate gain=corpus/arctic/pedal.arc \
//       --midi-in PORT --map cc64=in.pedal
//   smuck arctic corpus/arctic/pedal.arc --in pedal=1@3.1 --plot pedal.svg
in pedal;
out gain;
value tremolo;

gain := do tremolo := (0.7 + 0.3 * sin(2)) ~ forever
        until pedal > 0.5
        then (tremolo(time) * (1 - ramp) ^ 2) ~ 4;
