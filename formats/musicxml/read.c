/* The frame of a document: parts of measures, or measures of parts. */
#include "mxl.h"
#include "read_groups.h"
#include "xml_text.h"

#include <formats/formats.h>

#include <glib.h>

enum { DEPTH_ROOT, DEPTH_OUTER, DEPTH_INNER, DEPTH_MUSIC };

typedef struct {
    const char *name;
    void (*read)(reader *in, const xml_element *element); /**< Null if it says nothing to us. */
    unread_notation unread;
} element_row;

/** The commonest come first. */
static const element_row music_elements[] = {
    {"note", read_note},
    {"direction", read_direction},
    {"backup", read_backup},
    {"forward", read_forward},
    {"print", NULL},
    {"attributes", read_attributes},
    {"barline", read_barline},
    {"harmony", read_harmony},
    {"sound", read_lone_sound},
    {"figured-bass", read_figured_bass, UNREAD_FIGURES},
    {"listening", NULL},
    {"grouping", NULL},
    {"link", NULL},
    {"bookmark", NULL},
    {0},
};

static const element_row header_elements[] = {
    {"score-part", read_score_part},
    {"work", read_header},
    {"movement-number", read_header},
    {"movement-title", read_header},
    {"identification", read_header},
    {"credit", read_header},
    {"defaults", NULL},
    {0},
};

typedef struct {
    reader in;
    const element_row *gathering;
    bool in_part_list;
    group_reader groups;
    size_t outer_count; /**< The parts, or the measures if timewise, that have ended. */
    size_t inner_count;
    char *label; /**< Of the measure that is open. */
    bool implicit;
} document;

static xml_treatment open_root(reader *in, const xml_element *root)
{
    in->timewise = xml_is(root, "score-timewise");
    if (!in->timewise && !xml_is(root, "score-partwise")) {
        smuck_error why;
        smuck_fail(&why, SMUCK_ERROR_INPUT, "not a MusicXML score: it starts with <%.60s>%s",
                   root->name,
                   xml_is(root, "museScore") ? "; export it from MuseScore as MusicXML" : "");
        reader_fail(in, why.status, why.message);
    }
    return XML_STREAM;
}

static xml_treatment open_listed(document *file, const xml_element *element,
                                 const element_row *rows)
{
    const element_row *row = rows;
    while (row->name && !xml_is(element, row->name)) {
        row++;
    }
    if (!row->name) {
        reader_warn(&file->in, REPAIR_ELEMENT, element->name);
    }
    file->in.score->unread |= row->unread;
    file->gathering = row;
    return row->read ? XML_GATHER : XML_SKIP;
}

static xml_treatment open_frame(document *file, const xml_element *element, int depth)
{
    reader *in = &file->in;
    const bool is_part = (depth == DEPTH_INNER) == in->timewise;
    if (xml_is(element, "part-group")) {
        return XML_GATHER;
    }
    if (file->in_part_list || !xml_is(element, is_part ? "part" : "measure")) {
        return open_listed(file, element, header_elements);
    }
    if (is_part) {
        in->part = reader_find_part(in, xml_get(element, "id"),
                                    in->timewise ? file->inner_count : file->outer_count);
    } else {
        reader_check(in, text_assign(&file->label, xml_get(element, "number")));
        file->implicit = xml_says(element, "implicit", "yes");
    }
    if (depth == DEPTH_INNER && in->part) {
        reader_open_measure(in, in->timewise ? file->outer_count : file->inner_count, file->label,
                            file->implicit);
    }
    return XML_STREAM;
}

static xml_treatment on_open(void *context, const xml_element *element, int depth)
{
    document *file = context;
    file->in.line = element->line;
    file->in.column = element->column;
    if (depth == DEPTH_MUSIC) {
        return open_listed(file, element, music_elements);
    }
    if (depth == DEPTH_OUTER && xml_is(element, "part-list")) {
        file->in_part_list = true;
        return XML_STREAM;
    }
    return depth == DEPTH_ROOT ? open_root(&file->in, element) : open_frame(file, element, depth);
}

static void on_take(void *context, const xml_element *element)
{
    document *file = context;
    if (xml_is(element, "part-group")) {
        read_part_group(&file->in, &file->groups, element);
        return;
    }
    file->gathering->read(&file->in, element);
    if (xml_is(element, "score-part")) {
        reader_join_groups(&file->in, &file->groups);
    }
}

static void on_close(void *context, int depth)
{
    document *file = context;
    if (depth == DEPTH_INNER) {
        reader_close_measure(&file->in);
        file->inner_count++;
    } else {
        file->outer_count += !file->in_part_list;
        file->inner_count = 0;
        file->in_part_list = false;
    }
    if (depth != DEPTH_INNER || file->in.timewise) {
        file->in.part = NULL;
    }
}

/** Counts start tags without parsing, so that a file far past a limit is refused at once. */
static void count_ahead(reader *in, const char *tag, size_t limit, const char *what)
{
    /* Sanitizers check all that memmem() is given, so it is given a little at a time. */
    enum { WINDOW = 4096 };
    const size_t size = strlen(tag);
    const uint8_t *at = in->source->bytes;
    const uint8_t *end = at + in->source->size;
    size_t total = 0;
    while (in->source->size / (size + 2) > limit && (size_t)(end - at) > size) {
        const size_t span = MIN((size_t)(end - at) - 1, WINDOW);
        const uint8_t *found = memmem(at, span, tag, size);
        at = found ? found + size : at + span - size + 1;
        if (found && (g_ascii_isspace(*at) || *at == '>' || *at == '/') &&
            !reader_count(in, &total, limit, what)) {
            return;
        }
    }
}

static void release(document *file)
{
    ARRAY_EACH (part, file->in.parts) {
        part_reader_free(*part);
    }
    ARRAY_EACH (pending, file->in.marks) {
        free(pending->mark.text);
    }
    ARRAY_FREE(file->in.parts);
    ARRAY_FREE(file->in.tempi);
    ARRAY_FREE(file->in.moments);
    ARRAY_FREE(file->in.marks);
    group_reader_free(&file->groups);
    free(file->label);
}

static smuck_score *read_document(const score_source *source, smuck_error *error)
{
    document file = {.in = {.source = source, .error = error, .score = smuck_score_new()}};
    const xml_consumer consumer = {on_open, on_take, on_close, &file};
    count_ahead(&file.in, "<note", LIMIT_NOTES, "notes");
    count_ahead(&file.in, "<measure", LIMIT_MEASURES, "measures");
    if (reader_check(&file.in, file.in.score ? SMUCK_OK : SMUCK_ERROR_MEMORY) &&
        !xml_stream_read(source, &consumer, error)) {
        file.in.line = 0;
        reader_assemble(&file.in);
    }
    release(&file);
    if (error->status) {
        smuck_score_free(file.in.score);
        return NULL;
    }
    return file.in.score;
}

bool musicxml_sniff(const score_source *source)
{
    return mxl_sniff(source) || xml_sniff(source);
}

smuck_score *musicxml_read(const score_source *source, smuck_error *error)
{
    smuck_error failure = {0};
    smuck_score *score = NULL;
    byte_buffer xml = {0};
    if (!mxl_sniff(source)) {
        score = read_document(source, &failure);
    } else if (!mxl_unpack(source, &xml, &failure)) {
        const score_source unpacked = {source->name, xml.bytes, xml.size, source->warnings,
                                       source->encoding};
        score = read_document(&unpacked, &failure);
        free(xml.bytes);
    }
    if (!score && error) {
        *error = failure;
    }
    return score;
}
