#include "mxl.h"
#include "writer.h"

#include <formats/formats.h>

static void report_unread(const smuck_score *score, score_sink *sink)
{
    static const struct {
        unread_notation kind;
        const char *words;
    } rows[] = {
        {UNREAD_SIGNS, "rare signs on notes"},
        {UNREAD_DIRECTIONS, "brackets or rare directions"},
        {UNREAD_FIGURES, "figured bass or numerals"},
        {UNREAD_DIAGRAMS, "fret diagrams"},
        {UNREAD_KEYS, "irregular key signatures"},
        {UNREAD_GROUPS, "deeply nested groups of parts"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        if (score->unread & rows[i].kind) {
            sink_lose(sink, rows[i].words);
        }
    }
}

static void write_part(xml_printer *xml, engraving *page, size_t index, GHashTable *id_uses)
{
    engraved_part part;
    engraved_part_start(&part, page, smuck_score_part(page->score, index));
    engraved_bar bar = {&part};
    part_writer out = {xml, index, &part, &bar, id_uses, .velocity = -1};
    number_lines(&out);
    xml_open(xml, "part");
    xml_attribute(xml, "id", part_id(index).text);
    for (size_t i = 0; i < page->bars.count && !page->error->status && engrave_bar(&bar, i); i++) {
        write_measure(&out);
    }
    xml_close(xml);
    free(out.lines);
    ARRAY_FREE(out.techniques);
    engraved_bar_free(&bar);
    engraved_part_free(&part);
}

smuck_status musicxml_write(const smuck_score *score, score_sink *sink, smuck_error *error)
{
    engraving page;
    if (!engraving_start(&page, score, sink, error)) {
        xml_printer xml = {sink};
        sink_text(sink, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                        "<!DOCTYPE score-partwise PUBLIC \"-//Recordare//DTD MusicXML 4.0 "
                        "Partwise//EN\" \"http://www.musicxml.org/dtds/partwise.dtd\">");
        xml_open(&xml, "score-partwise");
        xml_attribute(&xml, "version", "4.0");
        write_header(&xml, score);
        GHashTable *id_uses = g_hash_table_new(NULL, NULL);
        /* The format has no score without a part. */
        for (size_t i = 0; !error->status && (i == 0 || i < score->parts.count); i++) {
            write_part(&xml, &page, i, id_uses);
        }
        g_hash_table_destroy(id_uses);
        xml_close(&xml);
        sink_text(sink, "\n");
        report_unread(score, sink);
    }
    ARRAY_FREE(page.bars);
    return error->status;
}

smuck_status mxl_write(const smuck_score *score, score_sink *sink, smuck_error *error)
{
    const smuck_status status = musicxml_write(score, sink, error);
    return status || sink->out_of_memory ? status : mxl_pack(sink, error);
}
