#include "daemon.h"

#include "scratch.h"

#include <support/array.h>

#include <arpa/inet.h>
#include <math.h>
#include <stdarg.h>
#include <sys/un.h>
#include <unistd.h>

process daemon_start(const char *const *options)
{
    setenv("SMUCK_SOCKET", scratch_path("smuck.sock"), 1);
    const char *words[32] = {SMUCK_PROGRAM, "serve"};
    for (size_t i = 0; options[i] && i + 3 < COUNT_OF(words); i++) {
        words[i + 2] = options[i];
    }
    const process daemon = process_start(words);
    if (!wait_for_text(daemon.err_path, "listening on", 20)) {
        fprintf(stderr, "the daemon did not start:\n%s", scratch_read(daemon.err_path));
        abort();
    }
    return daemon;
}

caller caller_open(void)
{
    struct sockaddr_un address = {AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%s", scratch_path("smuck.sock"));
    const int connection = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (connect(connection, (struct sockaddr *)&address, sizeof address) != 0) {
        perror(address.sun_path);
        abort();
    }
    const struct timeval patience = {.tv_sec = 20};
    setsockopt(connection, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    return (caller){connection, fdopen(connection, "r")};
}

void caller_close(caller client)
{
    fclose(client.lines);
}

bool caller_send(caller client, const char *bytes, size_t size)
{
    return send(client.socket, bytes, size, MSG_NOSIGNAL) == (ssize_t)size;
}

json_t *caller_read(caller client)
{
    char *line = NULL;
    json_t *message =
        getline(&line, &(size_t){0}, client.lines) > 0 ? json_loads(line, 0, NULL) : NULL;
    free(line);
    return message;
}

json_t *caller_ask(caller client, const char *format, ...)
{
    char line[4096];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line - 1, format, values);
    va_end(values);
    size_t size = 0;
    for (; line[size]; size++) {
        line[size] = (char)(line[size] == '\'' ? '"' : line[size]);
    }
    line[size++] = '\n';
    json_t *message = caller_send(client, line, size) ? caller_read(client) : NULL;
    while (json_object_get(message, "event")) {
        json_decref(message);
        message = caller_read(client);
    }
    return message;
}

const char *text_in(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

double number_in(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static struct sockaddr_in on_loopback(int port)
{
    return (struct sockaddr_in){AF_INET, htons((uint16_t)port), {htonl(INADDR_LOOPBACK)}};
}

int free_udp_port(void)
{
    struct sockaddr_in address = on_loopback(0);
    const int trial = socket(AF_INET, SOCK_DGRAM, 0);
    if (bind(trial, (struct sockaddr *)&address, sizeof address) != 0 ||
        getsockname(trial, (struct sockaddr *)&address, &(socklen_t){sizeof address}) != 0) {
        abort();
    }
    close(trial);
    return ntohs(address.sin_port);
}

void send_datagram(int port, const void *bytes, size_t size)
{
    const struct sockaddr_in address = on_loopback(port);
    const int sender = socket(AF_INET, SOCK_DGRAM, 0);
    sendto(sender, bytes, size, 0, (const struct sockaddr *)&address, sizeof address);
    close(sender);
}

void send_osc(int port, const char *address, float value, double time)
{
    enum { HEADER_WORDS = 5 };
    uint32_t words[64] = {0};
    uint32_t *message = words + HEADER_WORDS;
    size_t count = strlen(address) / 4 + 1;
    memcpy(message, address, strlen(address) + 1);
    memcpy(&message[count++], ",f", sizeof ",f");
    memcpy(&message[count], &value, sizeof value);
    message[count] = htonl(message[count]);
    count++;
    memcpy(words, "#bundle", sizeof "#bundle");
    words[2] = htonl((uint32_t)fmod(floor(time) + 2208988800.0, 0x1p32));
    words[3] = htonl((uint32_t)((time - floor(time)) * 0x1p32));
    words[4] = htonl((uint32_t)(4 * count));
    send_datagram(port, time > 0 ? words : message, 4 * (time > 0 ? count + HEADER_WORDS : count));
}
