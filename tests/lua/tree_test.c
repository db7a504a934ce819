/* Batch scripts: the tree, its edits, and `smuck run`. */
#include <harness/scratch.h>
#include <harness/scripts.h>
#include <harness/testing.h>

#include <smuck/transform.h>
#include <support/array.h>

/** `show(node)` prints each sounding note as NAME@POSITION. */
static const char *shown(const char *code)
{
    return script_prints(scratch_format(
        "local function show(node) "
        "  for n in node:notes() do io.write(n.name, '@', n.position, ' ') end io.write('/ ') "
        "end %s",
        code));
}

static void assert_fails(const char *code, const char *message)
{
    const outcome run = script_shell(code, "smuck run script.lua");
    assert_int_equal(run.status, 1);
    assert_contains(run.err, message);
}

TEST(a_script_reads_changes_and_writes_the_files_that_it_is_given)
{
    const outcome run = script_shell(
        "local score = smuck.read(arg[1])\n"
        "for note in score:notes() do note.velocity = note.velocity * 0.5 end\n"
        "score:transpose('M2'):write(arg[2])\n"
        "assert(arg[0] == 'script.lua' and select(3, ...) == '--help')",
        "echo 'c4|q|v.8 r e' > in.smk && smuck run script.lua in.smk out.json --help && "
        "smuck notes out.json | cut -f 2,4,5 | xargs");
    assert_string_equal(run.out, "onset pitch velocity 0.000000 62 0.4 2.000000 66 0.4\n");
}

TEST(nodes_are_lists_of_their_children_and_know_their_places)
{
    assert_string_equal(
        script_prints(
            "local s = smuck.score('@bpm 60\\n@meter 2/4\\n@part Oboe\\nc4|q r | e|te f g')"
            "local n = s[1][2][2]\n"
            "print(#s, #s[1], #s[1][1], s[2], s[0], s:part('oboe') == s[1], s:part('x'))"
            "print(n.pitch, n.name, n.index, n.onset == 1/3, n.position == 7/3, n.rest)"
            "print(n.measure.index, n.measure.meter, n.part.name, n.score == s)"
            "print(s.length, s.duration, s.bpm, s.polyphony, s[1]:measure_at(2.5).onset)"
            "print(s, n.measure, s[1][1][2], ({[n] = 'key'})[s[1][2][2]])"),
        "1\t2\t2\tnil\tnil\ttrue\tnil\n"
        "65\tF4\t2\ttrue\ttrue\tfalse\n"
        "2\t2/4\tOboe\ttrue\n"
        "3\t3\t60\t1\t2\n"
        "score of 1 part\tmeasure of 3 notes\trest at 1 for 1\tkey\n");
}

TEST(a_note_tells_its_id_voice_and_staff)
{
    scratch_write_text(
        "hands.musicxml",
        "<score-partwise><part-list><score-part id='P'/></part-list><part id='P'><measure>"
        "<attributes><divisions>1</divisions><staves>2</staves></attributes>"
        "<note><rest/><duration>1</duration><voice>1</voice><staff>1</staff></note>"
        "<backup><duration>1</duration></backup>"
        "<note><rest/><duration>1</duration><voice>2</voice><staff>1</staff></note>"
        "<backup><duration>1</duration></backup>"
        "<note><rest/><duration>1</duration><voice>3</voice><staff>2</staff></note>"
        "</measure></part></score-partwise>");
    assert_string_equal(
        script_prints("local m = smuck.read('hands.musicxml')[1][1]\n"
                      "for n in m:notes{rests = true} do print(n.voice, n.staff) end\n"
                      "print(m[1].id ~= m[2].id, m[2].id == m.score:copy()[1][1][2].id)\n"
                      "print(smuck.note(60).id)"),
        "1\t1\n2\t1\n3\t2\ntrue\ttrue\n0\n");
    assert_fails("smuck.note(60).voice = 2", "a note's 'voice' cannot be set");
}

TEST(what_is_set_can_be_read_back_from_a_file)
{
    script_prints(
        "local s = smuck.score('c d')\n"
        "local function each(s, f)\n"
        "  f(s, {title = 'T', composer = 'C', rights = 'R', text = 'é', bpm = 72})\n"
        "  f(s[1], {name = 'N', instrument = 'sine', program = 40, bank = 129, channel = 16,\n"
        "           volume = 3, pan = 4, percussion = true})\n"
        "  f(s[1][1], {label = '7a', text = 'M', meter = '6/8', length = 5})\n"
        "  f(s[1][1][2], {name = 'Gb3', onset = 2.5, length = 1/3, velocity = .25, text = 'la'})\n"
        "end\n"
        "each(s, function(node, set) for k, v in pairs(set) do node[k] = v end end)\n"
        "s[1][1][1].numbers = {1, 2.5}\n"
        "s[1][1]:add_event{kind = 'cc', onset = 1, number = 64, value = 127}\n"
        "s[1][1]:add_event{kind = 'bend', value = -1}:add_event{kind = 'program', value = 2}\n"
        "s[1][1]:erase_event(2)\n"
        "s = smuck.decode(s:encode('json'))\n"
        "each(s, function(node, set) for k, v in pairs(set) do assert(node[k] == v, k) end end)\n"
        "local events = s[1][1]:events()\n"
        "assert(#events == 2 and events[1].value == -1 and events[2].number == 64)\n"
        "assert(s[1][1][1].numbers[2] == 2.5)\n"
        "s.tempi = {{onset = 0, bpm = 60}, {onset = 2, bpm = 120}}\n"
        "assert(s:seconds_at(4) == 3 and s:beat_at(3) == 4 and s.tempi[2].bpm == 120)");
}

TEST(each_edit_works_on_measures_and_on_notes)
{
    const char *const cases[][2] = {
        {"p:add('g|h')", "C4@0 D4@1 E4@2 F4@3 G4@4 "},
        {"p[#p + 1] = p[1]", "C4@0 D4@1 E4@2 F4@3 C4@4 D4@5 "},
        {"p:insert(1, smuck.measure('a3'))", "A3@0 C4@1 D4@2 E4@3 F4@4 "},
        {"p[1] = 'b3|h.'", "B3@0 E4@3 F4@4 "},
        {"p:erase(1)", "E4@0 F4@1 "},
        {"p[2]:erase()", "C4@0 D4@1 "},
        {"p:duplicate(2):silence(1, 2)", "E4@4 F4@5 "},
        {"p = p:excerpt(1.5, 3)", "D4@0 E4@0.5 "},
        {"p:split(1, '1/4'):erase(1)", "D4@0 E4@1 F4@2 "},
        {"p:set_pitches('g a'):set_rhythms('e')", "G4@0 A4@0.5 A4@1 A4@1.5 "},
        {"p:transpose('m2'):retrograde()", "Gb4@0 F4@1 Eb4@2 Db4@3 "},
        {"p:concatenate(p):erase(1, 3)", "E4@0 F4@1 "},
        {"p[2]:add(smuck.note('Fb4', 2)).pitch = 'B#3'", "C4@0 D4@1 E4@2 F4@3 B#3@4 "},
        {"p[2]:add(smuck.note(67, 1, .5), '1/2')", "C4@0 D4@1 E4@2 F4@3 G4@2.5 "},
        {"p[1].length = nil p[1]:add(smuck.rest(2))", "C4@0 D4@1 E4@4 F4@5 "},
        {"p[1]:replace(2, 'a4|q')", "C4@0 A4@1 E4@2 F4@3 "},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_string_equal(
            shown(scratch_format("local p = smuck.part('c4|q d | e f') %s show(p)", cases[i][0])),
            scratch_format("%s/ ", cases[i][1]));
    }
}

TEST(a_node_with_a_parent_is_copied_into_another_and_a_free_one_is_taken)
{
    assert_string_equal(shown("local a, b, m = smuck.part('c4'), smuck.part(), smuck.measure('d4')"
                              "local n = m[1]\n"
                              "b:add(a[1])[1].pitch = 64\n"
                              "assert(b:add(m) == m)\n"
                              "n.pitch = 65 show(a) show(b)"),
                        "C4@0 / E4@0 F4@1 / ");
}

TEST(a_loop_may_erase_and_add_as_it_goes)
{
    assert_string_equal(shown("local p = smuck.part('c4|q d e | f g | a')"
                              "for n in p:notes() do\n"
                              "  if n.name == 'F4' then n.measure:erase()\n"
                              "  elseif n.name == 'A4' then n.measure:add(n)\n"
                              "  elseif n.name ~= 'E4' then n:erase() end\n"
                              "end show(p)"),
                        "E4@2 A4@3 A4@4 / ");
}

TEST(a_note_keeps_its_whole_tree_alive)
{
    assert_string_equal(script_prints("local n = smuck.measure('c d')[2]\n"
                                      "smuck.score():add(smuck.part()):add(n.measure)\n"
                                      "collectgarbage() collectgarbage()\n"
                                      "print(n.pitch, #n.score)"),
                        "62\t1\n");
}

TEST(a_node_that_is_gone_gives_an_error_even_when_its_memory_is_used_again)
{
    const char *const edits[] = {
        "s[1]:erase(1)",    "s[1][1] = 'e f'", "s:erase(1)",
        "s[1][1]:erase(1)", "n:erase()",       "s[1][1]:set_pitches('g a')",
        "s:retrograde()",   "s[1]:stretch(2)",
    };
    for (size_t i = 0; i < COUNT_OF(edits); i++) {
        assert_fails(scratch_format("local s = smuck.score('c d') local n = s[1][1][1] %s\n"
                                    "for _ = 1, 9 do s:add('c d') end\n"
                                    "assert(tostring(n) == 'erased note') print(n.pitch)",
                                    edits[i]),
                     "smuck: script.lua:3: this note has been erased");
    }
}

TEST(random_edits_through_kept_nodes_fail_cleanly_or_leave_a_score_that_can_be_written)
{
    script_prints(
        "local s = smuck.read('corpus/round.smk')\n"
        "local kept, done = {s}, 0\n"
        "local verbs = {'add', 'insert', 'replace', 'erase', 'duplicate', 'silence',\n"
        "  'copy', 'excerpt', 'split', 'set_rhythms', 'shift', 'rebar', 'stretch'}\n"
        "local function any(list) return list[math.random(#list)] end\n"
        "local function value() return any{1, 2, 0, '3/4', 'e', any(kept), any(kept)} end\n"
        "for i = 1, 20000 do\n"
        "  local ok, got = pcall(function()\n"
        "    local node = any(kept)\n"
        "    if math.random(2) == 1 then return node[math.random(3)] end\n"
        "    if #node > 12 then return node:erase(4, #node - 4) end\n"
        "    return node[any(verbs)](node, table.unpack({value(), value()}, 1, i % 3))\n"
        "  end)\n"
        "  if ok and got then kept[math.min(#kept + 1, math.random(2, 60))] = got end\n"
        "  if i % 50 == 0 then kept[1] = s:excerpt(0, 8) end\n"
        "  done = done + (ok and 1 or 0)\n"
        "end\n"
        "assert(done > 5000) assert(#smuck.decode(s:encode('json')) == #s)");
}

TEST(every_transform_is_a_method_and_does_what_the_option_does)
{
    for (size_t i = 0; smuck_transform_at(i); i++) {
        script_prints(
            scratch_format("assert(type(smuck.score()[('%s'):gsub('-', '_')]) == 'function')",
                           smuck_transform_at(i)->name));
    }
    const outcome run = script_shell(
        "smuck.read('corpus/round.smk'):select(2, 'bass'):stretch(1/3):transpose(-0.5)"
        ":humanize():shuffle():write('lua.json')",
        "smuck run --seed 7 script.lua && smuck transform corpus/round.smk --seed 7 --select 1,3 "
        "--stretch 1/3 --transpose -0.5 --humanize --shuffle -o shell.json && cmp lua.json "
        "shell.json");
    assert_int_equal(run.status, 0);
}

TEST(chords_scales_and_pitches_are_numbers)
{
    assert_string_equal(
        script_prints("print(table.concat(smuck.chord('G7', 3), ' '))"
                      "print(table.concat(smuck.scale('dorian', 'D4'), ' '))"
                      "print(smuck.pitch('Bb3'), smuck.pitch_name(70, -1), "
                      "smuck.frequency('A5'))"
                      "print(#smuck.score{pitches = 'c d e', rhythms = 'h'}[1][1])"),
        "55 59 62 65\n62 64 65 67 69 71 72\n58\tBb4\t880\n3\n");
}

TEST(performing_takes_repeats_unless_told_not_to)
{
    assert_string_equal(script_prints("local s = smuck.read('corpus/minuet.musicxml')"
                                      "print(#s:perform()[1] == 2 * #s[1], "
                                      "#s:perform{repeats = false}[1] == #s[1])"),
                        "true\ttrue\n");
}

TEST(errors_name_the_line_and_what_is_wrong)
{
    const char *const cases[][2] = {
        {"n.velocity = 1.2", "velocity is a number from 0 to 1, not 1.2"},
        {"n.velocty = 1", "a note has no 'velocty'; did you mean 'velocity'?"},
        {"n.position = 1", "a note's 'position' cannot be set"},
        {"n.pitch = 'H'", "a pitch is a number from 0 to 127 or a name such as 'F#4', not 'H'"},
        {"n.length = 0/0", "length is beats from 0 up"},
        {"n.text = '\\xff'", "text must be UTF-8"},
        {"s:add(n)", "expected a part, not a note"},
        {"s[1]:erase(2)", "there is no measure 2; the part has 1"},
        {"s[1]:erase(nil)", "bad argument #1 to 'erase'"},
        {"s.transpose(2)", "expected a score, a part, a measure or a note; call methods with ':'"},
        {"s:transpose(100)", ""},
        {"s:write('x.mid', {repeat_ = 1})", "unknown option 'repeat_'; did you mean 'repeats'?"},
        {"smuck.read('none.mid')", "none.mid: No such file"},
        {"smuck.score('c h4')", "<text>:1:3: "},
        {"error({})", "an error was raised with no message"},
        {"error('plain', 0)", "plain"},
        {"x = = 1", "unexpected symbol"},
        {"local function f() return 1 + f() end f()", "stack overflow"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_fails(
            scratch_format("local s = smuck.score('c') local n = s[1][1][1]\n%s", cases[i][0]),
            scratch_format("smuck: script.lua:2: %s", cases[i][1]));
    }
    assert_int_equal(SMUCK("run").status, 2);
    assert_contains(SMUCK("run", "none.lua").err, "cannot open none.lua");
    assert_int_equal(script_shell("os.exit(3)", "smuck run - < script.lua").status, 3);
}

TEST(scores_that_are_let_go_are_freed_though_they_are_small_to_lua)
{
    script_prints("local s, alive = smuck.read('corpus/canon.musicxml'), {}\n"
                  "setmetatable(alive, {__mode = 'k'})\n"
                  "for _ = 1, 200 do alive[s:copy()] = true end\n"
                  "local count = 0 for _ in pairs(alive) do count = count + 1 end\n"
                  "assert(count < 10, count)");
}
