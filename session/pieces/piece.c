#include <session/piece.h>

#include <math.h>

void piece_init(piece *self, const piece_kind *kind, smuck_session *session, smuck_options *options)
{
    *self = (piece){kind, session, options_retain(options), .seconds = NAN};
    self->origins = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    if (option_text(options, "watch") && session_is_live(session)) {
        self->is_kept_at_end = true;
        piece_watch(self);
    } else if (option_text(options, "watch")) {
        smuck_warn(&session->warnings, "--watch does nothing without a sound device");
    }
}

void piece_clear(piece *self)
{
    smuck_options_free(self->options);
    g_hash_table_destroy(self->origins);
}

void piece_set_origin(piece *self, const char *path, const char *text, origin_kind kind)
{
    if (!text) {
        g_hash_table_remove(self->origins, path);
        return;
    }
    path_origin *origin = g_malloc0(sizeof *origin + strlen(text) + 1);
    origin->kind = kind;
    if (self->is_watched) {
        stat(text, &origin->file);
    }
    stpcpy(origin->text, text);
    g_hash_table_insert(self->origins, g_strdup(path), origin);
}

void piece_add_file(piece *self, const char *file, origin_kind kind)
{
    if (self->is_watched && file) {
        g_autofree char *key = g_strconcat("file ", file, NULL);
        piece_set_origin(self, key, file, kind);
    }
}

void piece_watch(piece *self)
{
    self->is_watched = true;
    GHashTableIter each;
    g_hash_table_iter_init(&each, self->origins);
    for (void *origin = NULL; g_hash_table_iter_next(&each, NULL, &origin);) {
        stat(((path_origin *)origin)->text, &((path_origin *)origin)->file);
    }
    piece_add_file(self, options_input(self->options), ORIGIN_PIECE);
    ARRAY_EACH (given, self->options->given) {
        if (given->option->type == SMUCK_OPTION_TRANSFORM) {
            piece_add_file(self, given->value, ORIGIN_PIECE);
        }
    }
}

static gboolean is_file(void *path, void *origin, void *context)
{
    (void)path, (void)context;
    return S_ISREG(((const path_origin *)origin)->file.st_mode);
}

smuck_status piece_prepare(piece *self, smuck_error *error)
{
    smuck_session *session = self->session;
    const smuck_status status = self->kind->prepare(self, error);
    self->is_prepared = true;
    if (status || !self->is_watched) {
        return status;
    }
    if (option_text(self->options, "watch") && !g_hash_table_find(self->origins, is_file, NULL)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "--watch needs a score, an instrument or a curve in a file");
    }
    g_hash_table_add(session->watched, self);
    smuck_task_schedule(session->watch_timer, MAX(smuck_task_due(session->watch_timer), 0));
    return SMUCK_OK;
}

void piece_free(piece *self)
{
    if (self && self->is_prepared) {
        g_hash_table_remove(self->session->watched, self);
    }
    if (self) {
        self->kind->free(self);
    }
}

double playhead_number(smuck_playhead *head, const char *path)
{
    double value = 0;
    smuck_playhead_get(head, path, &value, NULL);
    return value;
}

void piece_kind_register(smuck_session *session, const piece_kind *kind)
{
    g_assert(session->kind_count < MAX_PIECE_KINDS);
    session->kinds[session->kind_count++] = (registered_kind){kind};
}

/** The newest kind is asked first, and the oldest, the score, takes what the others leave. */
piece *piece_load(smuck_session *session, smuck_options *options, smuck_error *error)
{
    size_t index = session->kind_count - 1;
    while (index > 0 && !session->kinds[index].kind->claims(options)) {
        index--;
    }
    const char *path = options_input(options);
    if (index == 0 && path && g_str_has_suffix(path, ".lua")) {
        smuck_fail(error, SMUCK_ERROR_INPUT, "%s: only the program smuck plays scripts", path);
        return NULL;
    }
    return session->kinds[index].kind->load(session, options, error);
}
