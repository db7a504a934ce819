/**
 * A document once it is understood: generators, the inputs that join them, and what notes and the
 * scheduler do to those inputs. It points into the document, and belongs to the conductor.
 */
#ifndef SMUCK_PATCH_GRAPH_H
#define SMUCK_PATCH_GRAPH_H

#include "document.h"
#include "key_path.h"
#include "patch/ugens/envelopes.h"

#include <support/array.h>

enum { MAX_DEPTH = 32, MAX_NODES = 512, MAX_NUMBERS = 8192, NONE = -1 };

/** Every graph's first input. */
enum { BPM_INPUT };

/** A node's inputs start with a place for its output, `mul` and `add`; its own follow. */
enum { NODE_OUTPUT, NODE_MUL, NODE_ADD, NODE_OWN };

typedef enum {
    RATE_AUDIO,
    RATE_CONTROL,  /**< Once in CONTROL_FRAMES. */
    RATE_CONSTANT, /**< Once, and again when an input is set. */
    RATE_DEMAND,   /**< Each time the scheduler draws a value. */
    RATE_STEADY,   /**< Once a block, because none of its inputs moves within one. */
} ugen_rate;

/** A patch whose document gives no tempo has UNWRITTEN_BPM. */
enum { CONTROL_FRAMES = 64, MIN_BPM = 1, MAX_BPM = 10000, UNWRITTEN_BPM = 120 };

/** Its index is also that of its number in a voice, and the instrument's parameter. */
typedef struct {
    patch_place place;
    double value;
    int node;          /**< The generator that feeds it, or NONE for a number. */
    int owner;         /**< The generator that notices when it is set, or NONE. */
    bool fixed;        /**< It cannot be set without compiling again. */
    bool takes_signal; /**< A generator could feed it. */
    bool gated;        /**< The note's gate is mapped to it. */

    /* What the scheduler may put in its place is a chain of further inputs. */
    int selector; /**< The input that says which of the chain is heard, or NONE. */
    int next_choice;
} graph_input;

typedef struct {
    const ugen *type;
    json_t *definition;
    const char *id; /**< May be null. */
    ugen_rate rate;
    bool is_drawn; /**< It is part of a value for the scheduler, not of a voice. */
    int channels;
    int first_input;
    int first_item; /**< Its list, as further inputs. */
    int item_count;
    int option;
    int envelope; /**< In the graph's envelopes, or NONE. */
    const recording *recording;
    bool holds_voice; /**< It is an envelope that the gate opens and the loudness follows. */

    /* Where compiling put it, which decides what the next program can take over. */
    int operation; /**< That of its first channel. */
    ugen_rate compiled_rate;
    size_t cell_size;
} graph_node;

/** What of a note can be mapped. Controller N is NOTE_CONTROLLER + N. */
typedef enum {
    NOTE_FREQ,
    NOTE_PITCH,
    NOTE_VELOCITY,
    NOTE_GATE,
    NOTE_BEATS,
    NOTE_SECONDS,
    NOTE_BEND,
    NOTE_PRESSURE,
    NOTE_CONTROLLER,
} note_source;

/** The names of the sources before NOTE_CONTROLLER, then null. */
extern const char *const note_source_names[];

/** Sets an input to source ^ power * mul + add. */
typedef struct {
    int source;
    int input;
    double power;
    double mul;
    double add;
    bool is_settled; /**< For the compiler: a note that is sounding needs nothing more from it. */
} note_binding;

/** One value of a scheduled change. */
typedef struct {
    double time;     /**< Of the first firing. */
    double interval; /**< 0 for once. */
    bool in_beats;
    int target; /**< The input that its key path names. */
    int choice; /**< Which of the target's chain it selects. */
    int input;  /**< That link of the chain: a number to set, or a generator to start afresh. */
    int drawn;  /**< The generator that gives the number, or NONE for `value`. */
    double value;
} scheduled_change;

/** How the loudness depends on the gate, which decides how a voice ends. */
typedef struct {
    bool enveloped; /**< Some of the sound does, so it needs no fade. */
    bool can_sleep; /**< All of it does, so a held note may be silent for good. */
    bool rings;
} voice_manner;

typedef struct {
    ARRAY(graph_node) nodes; /**< The first is the synthDef, and each comes before its inputs'. */
    ARRAY(graph_input) inputs;
    ARRAY(envelope_plan) envelopes;
    ARRAY(note_binding) bindings;
    ARRAY(scheduled_change) changes;
    size_t synth_input_count; /**< Those that follow are the scheduler's. */
    patch_place score;
    bool polyphonic;
    voice_manner manner;
    uint64_t seed;
} patch_graph;

/** May spell out shorthands in the document, without changing what it means. Free it always. */
smuck_status patch_graph_read(patch_graph *graph, patch_document *document, smuck_error *error);
void patch_graph_free(patch_graph *graph);

/** The synthDef's input at a key path, or NONE. `error` may be null, and omits the path. */
int patch_graph_find(const patch_graph *graph, json_t *root, const char *path, smuck_error *error);

#endif
