#include "printers.h"

bool generate(const char *kind, command_list commands)
{
    static const struct {
        const char *kind;
        void (*print)(command_list commands);
    } printers[] = {
        {"man", print_man_page},
        {"bash", print_bash_completion},
        {"zsh", print_zsh_completion},
        {"fish", print_fish_completion},
    };
    for (size_t i = 0; i < COUNT_OF(printers); i++) {
        if (strcmp(kind, printers[i].kind) == 0) {
            printers[i].print(commands);
            return true;
        }
    }
    return false;
}
