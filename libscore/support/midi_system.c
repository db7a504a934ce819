#include <support/midi_system.h>

#include <support/array.h>
#include <support/midi_protocol.h>

#include <math.h>

enum { ALL_DEVICES = 0x7F, FIRST_DEVICE = 0x10 };
enum { NON_REAL_TIME = 0x7E, REAL_TIME = 0x7F, ROLAND = 0x41, YAMAHA = 0x43 };
enum { GS_MODEL = 0x42, GS_WRITE = 0x12, XG_MODEL = 0x4C, SCALE_STEPS = 12 };

/** Addresses. That of a universal message is its two sub-ids, and then a 0. */
enum {
    GM_ON = 0x090100,
    GM2_ON = 0x090300,
    GM_SCALE = 0x080800,
    GS_RESET = 0x40007F,
    GS_SET_MODE = 0x00007F,
    XG_ON = 0x00007E,
    XG_RESET_ALL = 0x00007F,
};

/** A universal scale starts with three bytes that have a bit for each channel. */
enum { CHANNEL_MASK_SIZE = 3 };

/** Where a dialect keeps a setting. Its meaning is (raw - centre) / steps. */
typedef struct {
    uint32_t address; /**< 0 bytes wide if the dialect lacks it. */
    uint8_t width;    /**< 1 byte; 2, the fine one first; or 4 of four bits, the highest first. */
    uint16_t centre;
    uint16_t steps;
} field;

static const field fields[DIALECT_COUNT][SYSTEM_PART_SCALE + 1] = {
    [DIALECT_GM] = {{0x040100, 2, 0x3FFF, 0x3FFF},
                    {0x040300, 2, 0x2000, 0x2000},
                    {0x040400, 2, 0x2000, 128},
                    [SYSTEM_PART_SCALE] = {GM_SCALE + CHANNEL_MASK_SIZE, 1, 64, 100}},
    [DIALECT_GS] = {{0x400004, 1, 127, 127},
                    {0x400000, 4, 0x400, 1000},
                    {0x400005, 1, 64, 1},
                    {0x401016, 1, 64, 1},
                    {0x401015, 1, 0, 1},
                    {0x401040, 1, 64, 100}},
    [DIALECT_XG] = {{0x000004, 1, 127, 127},
                    {0x000000, 4, 0x400, 1000},
                    {0x000006, 1, 64, 1},
                    {0x080008, 1, 64, 1},
                    {0x080007, 1, 0, 1},
                    {0x080041, 1, 64, 100}},
};

static field field_of(midi_dialect dialect, int setting, int channel)
{
    const int step = setting > SYSTEM_PART_SCALE ? setting - SYSTEM_PART_SCALE : 0;
    field found = fields[dialect][setting - step];
    found.address += (uint32_t)step;
    if (setting >= SYSTEM_PART_KEY_SHIFT && dialect != DIALECT_GM) {
        /* Roland counts the drum channel first. */
        const int block =
            channel == MIDI_DRUM_CHANNEL ? 0 : channel + (channel < MIDI_DRUM_CHANNEL);
        found.address += (uint32_t)(dialect == DIALECT_GS ? block : channel) << 8;
    }
    if (setting == SYSTEM_PART_DRUMS && channel == MIDI_DRUM_CHANNEL) {
        found.centre = dialect == DIALECT_GS ? 1 : 2;
    }
    return found;
}

/* Reading */

/** A message, as data to be written from an address on. */
typedef struct {
    midi_dialect dialect;
    uint8_t device;
    uint32_t address;
    const uint8_t *data;
    size_t size;
} transfer;

static uint32_t address_at(const uint8_t *bytes)
{
    return (uint32_t)(bytes[0] << 16 | bytes[1] << 8 | bytes[2]);
}

/** Roland's checksum is not checked, since files that get it wrong still mean what they say. */
static transfer parse(const smuck_event *event)
{
    const uint8_t *bytes = event->bytes;
    const size_t size = event->kind == SMUCK_EVENT_SYSEX ? event->size : 0;
    if (size >= 6 && (bytes[1] == NON_REAL_TIME || bytes[1] == REAL_TIME)) {
        const uint32_t address = address_at(bytes + 3) & ~0xFFU;
        const bool is_control = address >> 16 == 0x04;
        if (address == GM_SCALE || is_control == (bytes[1] == REAL_TIME)) {
            return (transfer){DIALECT_GM, bytes[2], address, bytes + 5, size - 6};
        }
    }
    if (size >= 11 && bytes[1] == ROLAND && bytes[3] == GS_MODEL && bytes[4] == GS_WRITE) {
        return (transfer){DIALECT_GS, bytes[2], address_at(bytes + 5), bytes + 8, size - 10};
    }
    if (size >= 9 && bytes[1] == YAMAHA && bytes[2] >> 4 == 1 && bytes[3] == XG_MODEL) {
        return (transfer){DIALECT_XG, bytes[2], address_at(bytes + 4), bytes + 7, size - 8};
    }
    return (transfer){DIALECT_NONE};
}

static bool is_reset(const transfer *message)
{
    const uint32_t address = message->address;
    return message->dialect == DIALECT_GM   ? address >= GM_ON && address <= GM2_ON
           : message->dialect == DIALECT_GS ? address == GS_RESET || address == GS_SET_MODE
                                            : address == XG_ON || address == XG_RESET_ALL;
}

midi_dialect midi_system_reset_of(const smuck_event *event)
{
    const transfer message = parse(event);
    return is_reset(&message) ? message.dialect : DIALECT_NONE;
}

midi_dialect midi_system_dialect_of(const smuck_event *event)
{
    const midi_dialect dialect = parse(event).dialect;
    return dialect == DIALECT_GM ? DIALECT_NONE : dialect;
}

static bool is_universal_scale(const transfer *message)
{
    return message->dialect == DIALECT_GM && message->address == GM_SCALE &&
           message->size >= CHANNEL_MASK_SIZE;
}

size_t midi_system_data_size(const smuck_event *event)
{
    const transfer message = parse(event);
    return message.size - (is_universal_scale(&message) ? CHANNEL_MASK_SIZE : 0);
}

static bool reaches_channel(const transfer *message, int channel)
{
    return channel >= 0 &&
           (!is_universal_scale(message) || message->data[2 - channel / 7] >> channel % 7 & 1);
}

static uint16_t read_value(const uint8_t *data, int width)
{
    return (uint16_t)(width == 1   ? data[0]
                      : width == 2 ? data[1] << 7 | data[0]
                                   : (data[1] & 15) << 8 | (data[2] & 15) << 4 | (data[3] & 15));
}

size_t midi_system_apply(midi_system *state, const smuck_event *event)
{
    const transfer message = parse(event);
    if (!message.dialect) {
        return 0;
    }
    if (is_reset(&message)) {
        *state = (midi_system){state->channel};
        return 0;
    }
    const int count =
        reaches_channel(&message, state->channel) ? SYSTEM_SETTING_COUNT : SYSTEM_PART_KEY_SHIFT;
    size_t understood = 0;
    for (int setting = 0; setting < count; setting++) {
        const field place = field_of(message.dialect, setting, state->channel);
        const uint32_t offset = place.address - message.address;
        if (place.width > 0 && offset < 128 && offset + place.width <= message.size) {
            state->values[setting] = (system_value){(uint8_t)message.dialect, message.device,
                                                    read_value(message.data + offset, place.width)};
            understood += place.width;
        }
    }
    return understood;
}

/** How far a setting is from its default: in semitones, or as a fraction of full volume. */
static double meaning(const midi_system *state, int setting)
{
    const system_value value = state->values[setting];
    if (!value.dialect) {
        return 0;
    }
    const field place = field_of(value.dialect, setting, state->channel);
    const double offset = (double)(value.raw - place.centre) / place.steps;
    return setting == SYSTEM_KEY_SHIFT ? floor(offset) : offset;
}

double midi_system_gain(const midi_system *state)
{
    const double volume = 1 + meaning(state, SYSTEM_VOLUME);
    return volume * volume;
}

double midi_system_shift(const midi_system *state, double pitch)
{
    const double keys = meaning(state, SYSTEM_KEY_SHIFT) + meaning(state, SYSTEM_PART_KEY_SHIFT);
    const int step = (int)(lround(fmax(pitch + keys, 0)) % SCALE_STEPS);
    return keys + meaning(state, SYSTEM_TUNING) + meaning(state, SYSTEM_PART_SCALE + step);
}

/* Writing */

typedef struct {
    uint8_t bytes[24];
    size_t size;
} sysex;

static void put(sysex *message, unsigned byte)
{
    message->bytes[message->size++] = byte & 0x7F;
}

static sysex begin(midi_dialect dialect, uint8_t device, uint32_t address)
{
    const sysex heads[DIALECT_COUNT] = {
        [DIALECT_GM] = {{MIDI_SYSEX, REAL_TIME, device}, 3},
        [DIALECT_GS] = {{MIDI_SYSEX, ROLAND, device, GS_MODEL, GS_WRITE}, 5},
        [DIALECT_XG] = {{MIDI_SYSEX, YAMAHA, device, XG_MODEL}, 4},
    };
    sysex message = heads[dialect];
    put(&message, address >> 16);
    put(&message, address >> 8);
    if (dialect != DIALECT_GM) {
        put(&message, address);
    }
    return message;
}

static void put_value(sysex *message, unsigned raw, int width)
{
    for (int i = 0; i < width; i++) {
        put(message, width == 4 ? raw >> (12 - 4 * i) & 15 : raw >> 7 * i);
    }
}

static smuck_event finish(sysex *message)
{
    if (message->bytes[1] == ROLAND) {
        unsigned sum = 0;
        for (size_t i = 5; i < message->size; i++) {
            sum += message->bytes[i];
        }
        put(message, -sum);
    }
    message->bytes[message->size++] = MIDI_SYSEX_END;
    return (smuck_event){SMUCK_EVENT_SYSEX, {0, 1}, .bytes = message->bytes, message->size};
}

/** The message that gives `setting` its value in `state`, in the dialect of `model`. */
static sysex encode(const midi_system *state, int setting, system_value model)
{
    /* Only XG can set one step of a scale alone. */
    const bool is_scale = setting >= SYSTEM_PART_SCALE && model.dialect != DIALECT_XG;
    const int first = is_scale ? SYSTEM_PART_SCALE : setting;
    const field place = field_of(model.dialect, first, state->channel);
    sysex message = begin(model.dialect, model.device, place.address);
    for (int i = CHANNEL_MASK_SIZE; is_scale && model.dialect == DIALECT_GM && i-- > 0;) {
        put(&message, 1U << state->channel >> 7 * i);
    }
    for (int each = first; each < first + (is_scale ? SCALE_STEPS : 1); each++) {
        const system_value value = state->values[each];
        put_value(&message, value.dialect ? value.raw : place.centre, place.width);
    }
    return message;
}

void midi_system_chase(midi_system from, const midi_system *to, midi_event_sink *send,
                       void *context)
{
    from.channel = to->channel;
    for (int setting = 0; setting < SYSTEM_SETTING_COUNT; setting++) {
        if (meaning(&from, setting) != meaning(to, setting)) {
            const system_value wanted = to->values[setting];
            sysex message = encode(to, setting, wanted.dialect ? wanted : from.values[setting]);
            const smuck_event event = finish(&message);
            midi_system_apply(&from, &event);
            send(context, &event);
        }
    }
}

void midi_system_send_reset(midi_dialect dialect, midi_event_sink *send, void *context)
{
    sysex message = begin(dialect, FIRST_DEVICE, dialect == DIALECT_GS ? GS_RESET : XG_ON);
    put(&message, 0);
    const smuck_event event = finish(&message);
    send(context, &event);
}

void midi_system_send_defaults(midi_event_sink *send, void *context)
{
    for (int dialect = DIALECT_GM; dialect < DIALECT_COUNT; dialect++) {
        const system_value model = {(uint8_t)dialect,
                                    dialect == DIALECT_GM ? ALL_DEVICES : FIRST_DEVICE};
        for (int setting = 0; setting < SYSTEM_PART_KEY_SHIFT; setting++) {
            sysex message = encode(&(midi_system){0}, setting, model);
            const smuck_event event = finish(&message);
            send(context, &event);
        }
    }
}
