#include "notes.h"

/** Its task runs twice: to start it, and to end it. */
typedef struct {
    script *script;
    shared_desk *on;
    smuck_task *task;
    smuck_played_note played;
    smuck_sample end;
    bool is_struck;
    smuck_ticket ticket;
    GList in_script;
    GList in_desk;
} timed_note;

shared_desk *shared_desk_new(smuck_engine *engine, smuck_instrument *instrument)
{
    smuck_desk *desk = smuck_desk_new(engine, instrument);
    shared_desk *self = desk ? malloc(sizeof *self) : NULL;
    if (self) {
        *self = (shared_desk){desk, 1};
    } else {
        smuck_desk_free(desk);
    }
    return self;
}

shared_desk *shared_desk_retain(shared_desk *self)
{
    self->owners++;
    return self;
}

static void move_entry(shared_desk *self, desk_entry *entry, GQueue *list)
{
    if (entry->list) {
        g_queue_unlink(entry->list, &entry->link);
    }
    *entry = (desk_entry){list, {self}};
    if (list) {
        g_queue_push_tail_link(list, &entry->link);
    }
}

void shared_desk_release(shared_desk *self)
{
    if (self && --self->owners == 0) {
        move_entry(self, &self->kept, NULL);
        move_entry(self, &self->touched, NULL);
        smuck_desk_free(self->desk);
        free(self);
    }
}

static void strike(timed_note *self)
{
    g_queue_unlink(&self->on->unstruck, &self->in_desk);
    self->is_struck = true;
    self->ticket = smuck_desk_note_on(self->on->desk, &self->played);
    smuck_task_schedule(self->task, self->end);
}

static void end(timed_note *self)
{
    if (self->is_struck) {
        smuck_desk_note_off(self->on->desk, self->ticket);
    } else {
        g_queue_unlink(&self->on->unstruck, &self->in_desk);
    }
    g_queue_unlink(&self->script->notes, &self->in_script);
    script_check_done(self->script);
    shared_desk_release(self->on);
    smuck_task_free(self->task);
    free(self);
}

static void step(void *context)
{
    timed_note *self = context;
    (self->is_struck ? end : strike)(self);
}

bool notes_play(script *owner, shared_desk *on, smuck_played_note played, smuck_sample end)
{
    timed_note *self = malloc(sizeof *self);
    smuck_task *task = self ? smuck_task_new(owner->runtime->engine, step, self) : NULL;
    if (!task) {
        free(self);
        return false;
    }
    *self = (timed_note){
        owner, shared_desk_retain(on), task, played, end, .in_script = {self}, .in_desk = {self}};
    desks_keep(owner, on);
    g_queue_push_tail_link(&owner->notes, &self->in_script);
    g_queue_push_tail_link(&on->unstruck, &self->in_desk);
    smuck_task_schedule(task, smuck_engine_now(owner->runtime->engine));
    return true;
}

void desks_keep(script *owner, shared_desk *on)
{
    if (!on->kept.list) {
        move_entry(on, &on->kept, &owner->kept_desks);
        smuck_desk_set_playing(on->desk, !owner->is_suspended);
    }
}

void desks_touch(script *owner, shared_desk *on)
{
    while (on->unstruck.head) {
        strike(on->unstruck.head->data);
    }
    desks_keep(owner, on);
    move_entry(on, &on->touched, &owner->touched_desks);
}

void desks_set_playing(const script *owner, bool playing)
{
    for (const GList *link = owner->kept_desks.head; link; link = link->next) {
        smuck_desk_set_playing(((shared_desk *)link->data)->desk, playing);
    }
}

void desks_forget(script *owner)
{
    for (shared_desk *on = NULL; (on = g_queue_peek_head(&owner->kept_desks));) {
        move_entry(on, &on->kept, NULL);
    }
    for (shared_desk *on = NULL; (on = g_queue_peek_head(&owner->touched_desks));) {
        move_entry(on, &on->touched, NULL);
    }
}

static void lift_pedals_of(smuck_desk *desk)
{
    static const char *const pedals[] = {"cc64", "cc66", "cc69"};
    for (size_t i = 0; i < COUNT_OF(pedals); i++) {
        double depth = 0;
        if (!smuck_desk_get(desk, pedals[i], &depth, NULL) && depth > 0) {
            smuck_desk_set(desk, pedals[i], 0, NULL);
        }
    }
}

void notes_end_all(script *owner)
{
    for (GList *link = owner->notes.head, *next = NULL; link; link = next) {
        next = link->next;
        end(link->data);
    }
    for (const GList *link = owner->touched_desks.head; link; link = link->next) {
        lift_pedals_of(((shared_desk *)link->data)->desk);
    }
}
