#include "sound_server.h"

#include "jack_server.h"
#include "scratch.h"
#include "unpacked.h"

#include <support/array.h>

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

static sound_setup running;
static process servers[3]; /**< The first is the one that plays. */
static size_t server_count;
static const char *library_path;

const char *sound_route_name(sound_route route)
{
    static const char *const names[] = {"JACK", "PulseAudio", "pipewire-pulse", "pipewire-jack",
                                        "ALSA"};
    return names[route];
}

/** Runs a line again and again until it prints `text`. */
static void await(const char *line, const char *text)
{
    for (const double deadline = monotonic_seconds() + 20; monotonic_seconds() < deadline;) {
        if (strstr(process_shell(line).out, text)) {
            return;
        }
        sleep_seconds(0.02);
    }
    fprintf(stderr, "'%s' did not print '%s'\n", line, text);
    for (size_t i = 0; i < server_count; i++) {
        fputs(scratch_read(servers[i].err_path), stderr);
    }
    abort();
}

static const char *pulse_address(void)
{
    return scratch_format("unix:%s", scratch_path("pulse/native"));
}

/** Runs a tool of PulseAudio's, whether or not smuck may reach that server. */
static const char *pulse_tool(const char *line)
{
    return scratch_format("PULSE_SERVER=%s %s", pulse_address(), line);
}

static void stop_at_exit(void)
{
    sound_server_stop(SIGTERM);
}

static void isolate(void)
{
    if (!library_path) {
        unpacked_use();
        const char *path = getenv("LD_LIBRARY_PATH");
        library_path = scratch_format("%s", path ? path : "");
        atexit(stop_at_exit);
    }
    const char *const homes[] = {"HOME", "XDG_RUNTIME_DIR", "PIPEWIRE_RUNTIME_DIR",
                                 "XDG_CONFIG_HOME", "XDG_STATE_HOME"};
    for (size_t i = 0; i < COUNT_OF(homes); i++) {
        setenv(homes[i], scratch_path("."), 1);
    }
    const char *const addresses[] = {"DBUS_SESSION_BUS_ADDRESS", "DBUS_SYSTEM_BUS_ADDRESS"};
    for (size_t i = 0; i < COUNT_OF(addresses); i++) {
        setenv(addresses[i], scratch_format("unix:path=%s", scratch_path("none")), 1);
    }
    const char *const strays[] = {"DISPLAY", "PIPEWIRE_REMOTE", "PULSE_SINK", "PULSE_RUNTIME_PATH"};
    for (size_t i = 0; i < COUNT_OF(strays); i++) {
        unsetenv(strays[i]);
    }
    setenv("LD_LIBRARY_PATH", library_path, 1);
    setenv("JACK_DEFAULT_SERVER", "smuck-test-none", 1);
    setenv("PULSE_SERVER", scratch_format("unix:%s", scratch_path("none")), 1);
    setenv("ALSA_CONFIG_PATH", "/dev/null", 1);
    mkdir(scratch_path("pulse"), 0700);
}

static void start_pulseaudio(void)
{
    const char *line = "modules=$(ls -d $0 $1 2>/dev/null); shift; "
                       "LD_LIBRARY_PATH=$modules:$LD_LIBRARY_PATH exec pulseaudio -n -p $modules "
                       "--daemonize=no --exit-idle-time=-1 --use-pid-file=no \"$@\"";
    /* Without norewinds, an idle sink sleeps for two seconds before it takes a new stream. */
    const char *speakers = scratch_format("module-null-sink sink_name=speakers rate=%d channels=%d "
                                          "norewinds=1 sink_properties=\"device.description='%s'\"",
                                          running.sample_rate, running.mono ? 1 : 2, running.name);
    const char *socket = scratch_format("module-native-protocol-unix socket=%s auth-anonymous=1",
                                        scratch_path("pulse/native"));
    servers[server_count++] =
        process_start(WORDS("sh", "-c", line, unpacked_path("lib/pulse-*/modules"),
                            unpacked_library("pulseaudio/modules"), "-L",
                            "module-null-sink sink_name=other", "-L", speakers, "-L", socket));
}

/** WirePlumber must leave the machine's cards, cameras and Bluetooth alone: in 0.4, and in 0.5. */
static process start_wireplumber(void)
{
    const char *folder = scratch_path("wireplumber-settings");
    process_shell(scratch_format(
        "d=%s && rm -rf $d && cp -r %s $d && cd $d && mkdir -p wireplumber.conf.d && "
        "if [ -d main.lua.d ]; then rm bluetooth.lua.d/[1-9]* && "
        "echo 'load_module(\"metadata\") device_defaults.enable()' >main.lua.d/90-enable-all.lua; "
        "else echo 'wireplumber.profiles = { main = { hardware.audio = disabled, "
        "hardware.bluetooth = disabled, hardware.video-capture = disabled } }' "
        ">wireplumber.conf.d/90-no-hardware.conf; fi",
        folder, unpacked_path("share/wireplumber")));
    const char *line = "export WIREPLUMBER_CONFIG_DIR=$1 WIREPLUMBER_DATA_DIR=$1 "
                       "WIREPLUMBER_MODULE_DIR=$(echo $0); unset PIPEWIRE_CONFIG_DIR; "
                       "exec wireplumber";
    return process_start(WORDS("sh", "-c", line, unpacked_library("wireplumber-0.*"), folder));
}

/** `more` has further properties. */
static void add_pipewire_device(const char *id, bool mono, const char *more)
{
    process_run(WORDS("pw-cli", "create-node", "adapter",
                      scratch_format("{ factory.name=support.null-audio-sink node.name=%s "
                                     "media.class=Audio/Sink object.linger=true "
                                     "audio.position=[%s] %s }",
                                     id, mono ? "MONO" : "FL FR", more)));
}

void sound_server_plug_in(void)
{
    add_pipewire_device("speakers", running.mono,
                        scratch_format("node.description=\"%s\" priority.session=2", running.name));
}

static void start_pipewire(void)
{
    servers[server_count++] = process_start(WORDS("pipewire"));
    await("pw-cli info 0", "pipewire-0");
    servers[server_count++] = start_wireplumber();
    add_pipewire_device("other", false, "priority.session=1"); /* It has no description. */
    sound_server_plug_in();
    servers[server_count++] = process_start(WORDS("pipewire-pulse"));
    await("pw-link -i", "speakers:playback");
    await("pw-metadata -n settings", "clock.rate");
    process_shell(
        scratch_format("pw-metadata -n settings 0 clock.force-rate %d", running.sample_rate));
}

/** Makes the route's own way to the server, and no other, the one that programs find. */
static void open_route(void)
{
    if (running.route == VIA_PIPEWIRE_JACK) {
        search_first("LD_LIBRARY_PATH", unpacked_library("pipewire-0.3/jack"));
        unsetenv("JACK_DEFAULT_SERVER");
    } else if (running.route == VIA_PIPEWIRE_ALSA) {
        const char *settings = scratch_format("pcm.default { type pipewire rate %d channels %d }\n"
                                              "ctl.default { type pipewire }\n",
                                              running.sample_rate, running.mono ? 1 : 2);
        setenv("ALSA_CONFIG_PATH", scratch_write_text("alsa.conf", settings), 1);
    } else {
        setenv("PULSE_SERVER", pulse_address(), 1);
    }
}

void sound_server_start(sound_setup setup)
{
    sound_server_stop(SIGTERM);
    isolate();
    running = setup;
    running.sample_rate = setup.sample_rate ? setup.sample_rate : 48000;
    running.name = setup.name ? setup.name : "Speakers";
    if (setup.route == VIA_JACK) {
        servers[server_count++] = jack_server_start_with(running.sample_rate, setup.mono ? 1 : 2);
        return;
    }
    if (setup.route == VIA_PULSEAUDIO) {
        start_pulseaudio();
    } else {
        start_pipewire();
    }
    await(pulse_tool("sh -c 'pactl set-default-sink speakers; pactl get-default-sink'"),
          "speakers");
    open_route();
}

void sound_server_signal(int signal_number)
{
    kill(servers[0].id, signal_number);
}

void sound_server_stop(int signal_number)
{
    for (size_t i = 0; i < server_count; i++) {
        kill(servers[i].id, signal_number);
        kill(servers[i].id, SIGCONT);
    }
    while (server_count > 0) {
        process_wait(servers[--server_count], 5);
    }
}

process sound_server_record(double seconds)
{
    const char *path = scratch_path("heard.wav");
    remove(path);
    if (running.route == VIA_JACK) {
        if (!jack_server_await_port("smuck:outport 1", 30)) {
            abort();
        }
        return process_start(WORDS("jack_rec", "-f", path, "-d",
                                   scratch_format("%.0f", seconds + 0.49), "-B", "500000",
                                   "smuck:outport 0", "smuck:outport 1"));
    }
    const process recorder =
        process_start(WORDS("timeout", "-s", "INT", scratch_format("%g", seconds), "parec", "-s",
                            pulse_address(), "-d", "speakers.monitor", "--latency-msec=50",
                            "--channels=2", "--rate=48000", "--file-format=wav", path));
    await(pulse_tool("pactl list short source-outputs"), "2ch");
    return recorder;
}

recording sound_server_recording(process recorder)
{
    process_wait(recorder, 60);
    return recording_read(scratch_path("heard.wav"));
}
