#include <harness/testing.h>

#include <smuck/smuckish.h>
#include <smuck/tether.h>

TEST(a_tether_is_cut_when_its_node_or_an_ancestor_goes_and_not_when_a_copy_does)
{
    smuck_part *part = smuck_part_from_smuckish("c d", NULL);
    smuck_measure *measure = smuck_part_measure(part, 0);
    smuck_tether *tethers[] = {
        smuck_note_tether(smuck_measure_note(measure, 0)),
        smuck_note_tether(smuck_measure_note(measure, 1)),
        smuck_measure_tether(measure),
        smuck_part_tether(part),
    };
    smuck_tether *again = smuck_part_tether(part);
    assert_ptr_equal(again, tethers[3]);
    smuck_tether_free(again);
    smuck_part_free(smuck_part_copy(part));
    assert_ok(smuck_measure_erase(measure, 0, 1));
    for (size_t i = 0; i < 4; i++) {
        assert_int_equal(smuck_tether_holds(tethers[i]), i > 0);
    }
    smuck_part_free(part);
    for (size_t i = 0; i < 4; i++) {
        assert_false(smuck_tether_holds(tethers[i]));
        smuck_tether_free(tethers[i]);
    }
}
