/* The daemon's requests with no socket, on an offline session. */
#include <harness/daemon.h>
#include <harness/scratch.h>
#include <harness/testing.h>

#include <daemon/dispatch.h>

static daemon_state *server;
static subscription *subscribed;

static void close_daemon(void)
{
    g_clear_pointer(&subscribed, subscription_free);
    g_clear_pointer(&server, daemon_free);
}

static void open_daemon(void)
{
    close_daemon();
    smuck_options *options = smuck_options_new(NULL);
    assert_ok(smuck_options_set(options, "sample-rate", "1000", NULL));
    server = daemon_open(SMUCK_SESSION_SILENT, options, NULL);
    smuck_options_free(options);
}

/** Takes `json`, and gives its text with ' for ". */
static const char *text_of(json_t *json)
{
    char *text = json_dumps(json, JSON_COMPACT);
    const char *kept = scratch_format("%s", g_strdelimit(text, "\"", '\''));
    free(text);
    json_decref(json);
    return kept;
}

static const char *ask(const char *line)
{
    g_autofree char *text = g_strdelimit(g_strdup(line), "'", '"');
    return text_of(dispatch_request(server, json_loads(text, 0, NULL), &subscribed));
}

static void run_for(size_t samples)
{
    smuck_engine_render(smuck_session_engine(server->session), NULL, samples);
}

TEST(waiting_commands_are_listed_and_cancelled)
{
    open_daemon();
    ask("{'command': 'add', 'args': ['-e', 'c|w | d', '--loop'], 'name': 'a'}");
    assert_contains(ask("{'command': 'set', 'target': 'a', 'values': {'rate': 2, '0.gain': 'on'}, "
                        "'at': 'bar'}"),
                    "'ok':false");
    ask("{'command': 'set', 'target': 'a', 'values': {'rate': 2}, 'at': 16}");
    run_for(2750);
    const char *status = ask("{'command': 'status'}");
    assert_contains(status, "'position':5.5,'measure':'2','beat':2.5,");
    assert_contains(status, "'commands':[{'id':1,'text':'set a rate=2 --at 16'}]");
    assert_contains(ask("{'command': 'cancel', 'id': 'soon'}"), "'kind':'usage'");
    assert_contains(ask("{'command': 'cancel', 'id': 1}"), "'ok':true");
    assert_contains(ask("{'command': 'status'}"), "'commands':[]");
    close_daemon();
}

TEST(relative_files_are_sought_in_the_clients_folder)
{
    open_daemon();
    scratch_write_text("tune.smk", "c4|w");
    scratch_write_text("fade.arc", "1 - ramp");
    const char *folder = scratch_format("'folder': '%s'", scratch_path(""));
    assert_contains(ask("{'command': 'add', 'args': 'tune.smk'}"), "'ok':false");
    assert_contains(ask(scratch_format("{'command': 'add', 'args': ['tune.smk', '--overlay', "
                                       "'tune.smk', '--automate', 'gain=fade.arc'], %s}",
                                       folder)),
                    "'id':1");
    assert_contains(ask(scratch_format("{'command': 'set', 'target': 'tune', 'values': "
                                       "{'curve.pan': 'fade.arc'}, %s}",
                                       folder)),
                    "'ok':true");
    close_daemon();
}

TEST(subscribers_hear_of_states_and_of_where_notes_were_written)
{
    open_daemon();
    ask("{'command': 'subscribe', 'notes': true, 'states': true}");
    ask("{'command': 'add', 'args': ['-e', 'r|q | d4|q']}");
    run_for(2000);
    const char *events = text_of(subscription_gather(subscribed));
    assert_contains(events, "'pitch':62.0,'velocity':1.0,'note':2,'measure_index':1}");
    assert_contains(events, "{'event':'state','sample':1000,'time':1.0,'id':1,'state':'removed'}");
    close_daemon();
}
