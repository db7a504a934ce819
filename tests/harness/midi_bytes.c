#include "midi_bytes.h"

#include <stdlib.h>
#include <string.h>

static void put(midi_bytes *file, size_t value, int size)
{
    if (file->size + (size_t)size > sizeof file->bytes) {
        abort();
    }
    while (size-- > 0) {
        file->bytes[file->size++] = (uint8_t)(value >> 8 * size);
    }
}

static void spell(midi_bytes *file, const char *spelling)
{
    for (const char *at = spelling; *at; at++) {
        if (*at == '\'') {
            for (at++; *at != '\''; at++) {
                put(file, (uint8_t)*at, 1);
            }
        } else if (*at != ' ') {
            put(file, strtoul((char[]){at[0], at[1], '\0'}, NULL, 16), 1);
            at++;
        }
    }
}

midi_bytes midi_bytes_of(const char *spelling)
{
    midi_bytes file = {0};
    spell(&file, spelling);
    return file;
}

midi_bytes midi_bytes_file(int format, int division, const char *const *tracks)
{
    size_t count = 0;
    while (tracks[count]) {
        count++;
    }
    midi_bytes file = midi_bytes_of("'MThd' 00000006");
    put(&file, (size_t)format, 2);
    put(&file, count, 2);
    put(&file, (size_t)division, 2);
    for (size_t i = 0; i < count; i++) {
        spell(&file, "'MTrk'");
        put(&file, midi_bytes_of(tracks[i]).size, 4);
        spell(&file, tracks[i]);
    }
    return file;
}
