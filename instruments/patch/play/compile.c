/* From a tree to a list, in which every operation comes after those that feed it. */
#include "program.h"

#include <math.h>

typedef struct {
    patch_program *program;
    patch_graph *graph;
    operation_span spans[MAX_NODES];
    operand outputs[MAX_NODES][2];
    int buffer_count;
    int item_count;
    int selector; /**< With `choice`, when the operations being listed are to run. */
    int choice;
    double sample_rate;
    bool failed;
} compiler;

static void compile_node(compiler *self, int index);

static operand number_operand(int input)
{
    return (operand){false, input};
}

static operand new_buffer(compiler *self)
{
    return (operand){true, self->buffer_count++};
}

static void emit(compiler *self, operation op)
{
    const size_t size =
        sizeof(operation_cell) + op.type->state_size + op.setup.memory_floats * sizeof(float);
    op.cell_size = (size + 7) / 8 * 8;
    op.selector = self->selector;
    op.choice = self->choice;
    op.continues = NONE;
    self->failed |= !ARRAY_PUSH(self->program->operations, op);
}

static operand *take_items(compiler *self, int count)
{
    self->item_count += count;
    return self->program->items + self->item_count - count;
}

static operand operand_of(const compiler *self, int input, int channel)
{
    const int node = self->graph->inputs.items[input].node;
    return node == NONE ? number_operand(input) : self->outputs[node][channel];
}

/** Copies one of `count` signals to a buffer, as number `selector` says. */
static operand emit_switch(compiler *self, const operand *items, int count, int selector)
{
    const operand out = new_buffer(self);
    emit(self, (operation){&ugen_switch,
                           RATE_AUDIO,
                           1,
                           {number_operand(selector)},
                           .out = out,
                           .setup = {.item_count = count, .items = items}});
    return out;
}

/** Compiles what feeds an input, and whatever the scheduler may put in its place. */
static void compile_input(compiler *self, int index, operand channels[2])
{
    const graph_input *inputs = self->graph->inputs.items;
    if (inputs[index].node != NONE) {
        compile_node(self, inputs[index].node);
    }
    channels[0] = operand_of(self, index, 0);
    channels[1] = operand_of(self, index, 1);
    if (inputs[index].selector == NONE) {
        return;
    }
    int count = 1;
    self->selector = inputs[index].selector;
    for (int link = inputs[index].next_choice; link != NONE; link = inputs[link].next_choice) {
        self->choice = count++;
        if (inputs[link].node != NONE) {
            compile_node(self, inputs[link].node);
        }
    }
    self->selector = NONE;
    operand *items = take_items(self, count);
    for (int link = index, i = 0; link != NONE; link = inputs[link].next_choice) {
        items[i++] = operand_of(self, link, 0);
    }
    channels[0] = channels[1] = emit_switch(self, items, count, inputs[index].selector);
}

/** Gives each channel its list. An `out` deals its sources' channels left and right in turn. */
static void compile_items(compiler *self, const graph_node *node, ugen_setup setups[2])
{
    enum { BUS = NODE_OWN + 1, EXPAND };
    const graph_input *inputs = self->graph->inputs.items;
    const bool routes = node->type->traits & UGEN_ROUTES;
    operand *lists[2] = {take_items(self, node->item_count), take_items(self, node->item_count)};
    int counts[2] = {0};
    int side = routes && inputs[node->first_input + BUS].value >= 1;
    for (int i = 0; i < node->item_count; i++) {
        const int source = inputs[node->first_item + i].node;
        const bool is_dealt =
            routes && (source == NONE || self->graph->nodes.items[source].channels == 1) &&
            (node->item_count > 1 || side == 1 || inputs[node->first_input + EXPAND].value < 2);
        operand channels[2];
        compile_input(self, node->first_item + i, channels);
        lists[side][counts[side]++] = channels[0];
        if (is_dealt) {
            side = !side;
        } else {
            lists[!side][counts[!side]++] = channels[1];
        }
    }
    for (int channel = 0; channel < 2; channel++) {
        setups[channel].items = lists[channel];
        setups[channel].item_count = counts[channel];
    }
}

static bool has_moving_input(const operation *op)
{
    bool moves = op->mul.is_buffer || op->add.is_buffer;
    for (int i = 0; i < op->input_count; i++) {
        moves |= op->in[i].is_buffer;
    }
    for (int i = 0; i < op->setup.item_count; i++) {
        moves |= op->setup.items[i].is_buffer;
    }
    return moves;
}

static ugen_rate settle_rate(const graph_node *node, const operation *op)
{
    if (node->channels == 2) {
        return RATE_AUDIO;
    }
    const bool is_steady = node->type->traits & UGEN_PURE && !has_moving_input(op);
    return is_steady && node->rate != RATE_CONTROL ? RATE_STEADY : node->rate;
}

static void compile_node(compiler *self, int index)
{
    patch_program *program = self->program;
    graph_node *node = &self->graph->nodes.items[index];
    operation op = {node->type, .input_count = ugen_input_count(node->type),
                    .holds_voice = node->holds_voice, .is_drawn = node->is_drawn};
    double firsts[MAX_INPUTS] = {0};
    self->spans[index].first = (int)program->operations.count;
    for (int i = NODE_MUL; i < NODE_OWN + op.input_count; i++) {
        operand channels[2];
        compile_input(self, node->first_input + i, channels);
        *(i == NODE_MUL ? &op.mul : i == NODE_ADD ? &op.add : &op.in[i - NODE_OWN]) = channels[0];
        if (i >= NODE_OWN) {
            firsts[i - NODE_OWN] = self->graph->inputs.items[node->first_input + i].value;
        }
    }
    ugen_setup setups[2] = {{node->type->variant, 0, node->option, .recording = node->recording}};
    setups[0].envelope = node->envelope == NONE ? NULL : &program->envelopes[node->envelope];
    setups[1] = setups[0];
    setups[1].channel = 1;
    compile_items(self, node, setups);
    op.setup = setups[0];
    op.rate = settle_rate(node, &op);
    op.sample_rate = self->sample_rate / (op.rate == RATE_CONTROL ? CONTROL_FRAMES : 1);
    program->grid_frames = op.rate == RATE_CONTROL ? CONTROL_FRAMES : program->grid_frames;
    const size_t floats =
        op.type->memory_floats ? op.type->memory_floats(firsts, op.sample_rate) : 0;
    program->tail_frames += (int64_t)floats * (op.rate == RATE_CONTROL ? CONTROL_FRAMES : 1);
    node->operation = (int)program->operations.count;
    node->compiled_rate = op.rate;
    for (int channel = 0; channel < node->channels; channel++) {
        op.setup = setups[channel];
        op.setup.memory_floats = floats;
        op.out = op.rate == RATE_AUDIO ? new_buffer(self)
                                       : number_operand(node->first_input + NODE_OUTPUT);
        self->outputs[index][channel] = self->outputs[index][1] = op.out;
        emit(self, op);
    }
    self->spans[index].end = (int)program->operations.count;
    node->cell_size = self->failed ? 0 : ARRAY_LAST(program->operations).cell_size;
}

static void compile_change(compiler *self, const scheduled_change *what)
{
    const graph_input *inputs = self->graph->inputs.items;
    timed_change change = {*what, .drawn_number = NONE};
    if (what->drawn != NONE) {
        const double beat = what->in_beats ? 60 / inputs[BPM_INPUT].value : 1;
        self->sample_rate = what->interval > 0 ? 1 / (what->interval * beat) : 1;
        compile_node(self, what->drawn);
        change.span = self->spans[what->drawn];
        change.drawn_number = self->outputs[what->drawn][0].index;
    } else if (inputs[what->input].node != NONE) {
        change.span = self->spans[inputs[what->input].node];
    }
    self->failed |= !ARRAY_PUSH(self->program->changes, change);
}

int patch_compile(patch_program *program, patch_graph *graph, int sample_rate)
{
    const double quiet_seconds = 0.05;
    compiler self = {program, graph, .selector = NONE, .sample_rate = sample_rate};
    program->grid_frames = BLOCK_FRAMES;
    program->tail_frames = llround(quiet_seconds * sample_rate);
    compile_node(&self, 0);
    operand *outputs = self.outputs[0];
    if (!outputs[0].is_buffer) {
        operand *only = take_items(&self, 1);
        *only = outputs[0];
        outputs[0] = outputs[1] = emit_switch(&self, only, 1, only->index);
    }
    program->outputs[0] = outputs[0].index;
    program->outputs[1] = outputs[1].index;
    program->voice_span = (operation_span){0, (int)program->operations.count};
    ARRAY_EACH (change, graph->changes) {
        compile_change(&self, change);
    }
    return self.failed ? NONE : self.buffer_count;
}
