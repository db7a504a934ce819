/* Recursive descent. */
#include "lexer.h"

enum { MAX_NESTING = 200, MAX_EXPRESSIONS = 3 * 1000 * 1000, MAX_QUOTED = 40 };

/** How tightly an operator binds. */
typedef enum {
    BINDS_OR = 1,
    BINDS_AND,
    BINDS_COMPARISON,
    BINDS_SUM,
    BINDS_PRODUCT,
    BINDS_TIMING,
    BINDS_POWER,
} binding;

typedef struct {
    const char *symbol;
    binding binding;
    expression_form form;
    operation operation;
} infix;

static const infix infixes[] = {
    {"or", BINDS_OR, FORM_OPERATION, OPERATION_OR},
    {"and", BINDS_AND, FORM_OPERATION, OPERATION_AND},
    {"=", BINDS_COMPARISON, FORM_OPERATION, OPERATION_EQUAL},
    {"<>", BINDS_COMPARISON, FORM_OPERATION, OPERATION_UNEQUAL},
    {"<", BINDS_COMPARISON, FORM_OPERATION, OPERATION_LESS},
    {"<=", BINDS_COMPARISON, FORM_OPERATION, OPERATION_AT_MOST},
    {">", BINDS_COMPARISON, FORM_OPERATION, OPERATION_GREATER},
    {">=", BINDS_COMPARISON, FORM_OPERATION, OPERATION_AT_LEAST},
    {"+", BINDS_SUM, FORM_OPERATION, OPERATION_ADD},
    {"-", BINDS_SUM, FORM_OPERATION, OPERATION_SUBTRACT},
    {"*", BINDS_PRODUCT, FORM_OPERATION, OPERATION_MULTIPLY},
    {"/", BINDS_PRODUCT, FORM_OPERATION, OPERATION_DIVIDE},
    {"~", BINDS_TIMING, FORM_STRETCH},
    {"@", BINDS_TIMING, FORM_SHIFT},
    {"^", BINDS_POWER, FORM_OPERATION, OPERATION_POWER},
};

typedef struct {
    arctic_trap *trap;
    smuck_arctic *program;
    arctic_word word;
    scope *scope;
    int nesting;
    bool declares_output;
} parser;

static expression *parse_expression(parser *self);
static expression *parse_operators(parser *self, binding least);

static _Noreturn void fail_expecting(const parser *self, const char *wanted)
{
    const arctic_word found = self->word;
    if (found.kind == WORD_END) {
        ARCTIC_REFUSE(self->trap, &found, "expected %s, but the text ends", wanted);
    }
    if ((unsigned char)*found.text < ' ') {
        ARCTIC_REFUSE(self->trap, &found, "expected %s, not control character %d", wanted,
                      *found.text);
    }
    size_t size = found.size < MAX_QUOTED ? found.size : MAX_QUOTED;
    while (size < found.size && size > 0 && continues_character(found.text[size])) {
        size--;
    }
    ARCTIC_REFUSE(self->trap, &found, "expected %s, not '%.*s'%s", wanted, (int)size, found.text,
                  word_is(found, "|") ? "; a sequence is written [a | b]" : "");
}

static void advance(parser *self)
{
    self->word = arctic_next_word(self->word);
}

static bool accept(parser *self, const char *symbol)
{
    const bool found = word_is(self->word, symbol);
    if (found) {
        advance(self);
    }
    return found;
}

static void expect(parser *self, const char *symbol, const char *wanted)
{
    if (!accept(self, symbol)) {
        fail_expecting(self, wanted);
    }
}

static const char *take_name(parser *self)
{
    const arctic_word name = self->word;
    if (name.kind != WORD_NAME) {
        fail_expecting(self, "a name");
    }
    advance(self);
    return memcpy(arctic_allocate(self->trap, name.size + 1), name.text, name.size);
}

static double take_number(parser *self, const char *wanted)
{
    const arctic_word number = self->word;
    if (number.kind != WORD_NUMBER) {
        fail_expecting(self, wanted);
    }
    advance(self);
    return number.number;
}

/** A new expression, at the present word. */
static expression *make(parser *self, expression_form form)
{
    if (self->program->expressions.count >= MAX_EXPRESSIONS) {
        arctic_fail(self->trap, self->word.place, SMUCK_ERROR_LIMIT,
                    "the program has more than three million terms");
    }
    expression *made = arctic_allocate(self->trap, sizeof *made);
    ARCTIC_PUSH(self->trap, self->program->expressions, made);
    *made = (expression){form, .place = self->word.place, .scope = self->scope};
    return made;
}

/** Makes `operand` the one after `last`, which is null for the first. Returns `operand`. */
static expression *append(expression *parent, expression *last, expression *operand)
{
    *(last ? &last->next : &parent->first) = operand;
    operand->previous = last;
    operand->parent = parent;
    operand->index = parent->count++;
    return operand;
}

static scope *open_scope(parser *self)
{
    scope *made = arctic_allocate(self->trap, sizeof *made);
    ARCTIC_PUSH(self->trap, self->program->scopes, made);
    made->outer = self->scope;
    return self->scope = made;
}

/** Several prototypes may each declare the input or the output that they share. */
static bool restates(const declaration *later, const declaration *earlier)
{
    return (later->is_hoisted || earlier->is_hoisted) && later->role == earlier->role &&
           later->is_output == earlier->is_output && later->initial == earlier->initial;
}

static declaration *declare(parser *self, declaration wanted)
{
    declaration *made = memcpy(arctic_allocate(self->trap, sizeof *made), &wanted, sizeof *made);
    declaration *first = arctic_declare(self->trap, made);
    if (first != made && !restates(made, first)) {
        ARCTIC_REFUSE(self->trap, made, "'%s' is already declared, on line %d", first->name,
                      first->place.line);
    }
    return first;
}

static declaration take_declaration(parser *self, name_role role)
{
    const source_place place = self->word.place;
    return (declaration){take_name(self), place, role, self->scope};
}

/** Returns the collection's last item, as a variable may be assigned where it is declared. */
static expression *parse_declarations(parser *self, expression *collection, expression *last)
{
    const bool is_input = accept(self, "in");
    const bool is_output = !is_input && accept(self, "out");
    const bool is_sum = !accept(self, "value") && !is_input && accept(self, "sum");
    scope *within = is_input || is_output ? self->program->root->scope : self->scope;
    self->declares_output |= is_output;
    do {
        const arctic_word name = self->word;
        declaration variable = take_declaration(self, is_input ? ROLE_INPUT
                                                      : is_sum ? ROLE_SUM
                                                               : ROLE_VALUE);
        variable.scope = within;
        variable.is_output = is_output;
        variable.is_hoisted = within != self->scope;
        if (is_input && accept(self, ":=")) {
            const double sign = accept(self, "-") ? -1 : 1;
            variable.initial = sign * take_number(self, "the number that the input starts at");
        }
        declare(self, variable);
        if (word_is(self->word, ":=") || word_is(self->word, "+=")) {
            self->word = name;
            last = append(collection, last, parse_expression(self));
        }
    } while (accept(self, ","));
    return last;
}

static bool is_at_declarations(const parser *self)
{
    return word_is(self->word, "value") || word_is(self->word, "sum") ||
           word_is(self->word, "in") || word_is(self->word, "out");
}

static bool is_at_definition(const parser *self)
{
    if (self->word.kind != WORD_NAME) {
        return false;
    }
    arctic_word ahead = arctic_next_word(self->word);
    if (word_is(ahead, "(")) {
        do {
            ahead = arctic_next_word(ahead);
        } while (ahead.kind == WORD_NAME || word_is(ahead, "in") || word_is(ahead, "value") ||
                 word_is(ahead, ","));
        ahead = word_is(ahead, ")") ? arctic_next_word(ahead) : self->word;
    }
    return word_is(ahead, "is") || word_is(ahead, "causes");
}

static void parse_definition(parser *self)
{
    scope *outer = self->scope;
    declaration *prototype = declare(self, take_declaration(self, ROLE_PROTOTYPE));
    prototype->parameters = open_scope(self);
    if (accept(self, "(") && !accept(self, ")")) {
        do {
            accept(self, "in");
            accept(self, "value");
            declare(self, take_declaration(self, ROLE_PARAMETER));
        } while (accept(self, ","));
        expect(self, ")", "',' or ')'");
    }
    prototype->has_value = word_is(self->word, "is");
    advance(self);
    prototype->body = parse_expression(self);
    prototype->body->defines = prototype;
    self->scope = outer;
}

static expression *parse_sequence(parser *self)
{
    expression *last = parse_expression(self);
    if (!word_is(self->word, "|")) {
        return last;
    }
    expression *sequence = make(self, FORM_SEQUENCE);
    append(sequence, NULL, last);
    while (accept(self, "|")) {
        last = append(sequence, last, parse_expression(self));
    }
    return sequence;
}

/** Returns the last item, or null if there are only names. */
static expression *parse_items(parser *self, expression *collection)
{
    const bool is_root = collection == self->program->root;
    expression *last = NULL;
    do {
        if (is_at_declarations(self)) {
            last = parse_declarations(self, collection, last);
        } else if (is_at_definition(self)) {
            parse_definition(self);
        } else if (self->word.kind != WORD_END && !word_is(self->word, "]") &&
                   !word_is(self->word, ";")) {
            last = append(collection, last, (is_root ? parse_expression : parse_sequence)(self));
        }
    } while (accept(self, ";"));
    return last;
}

static expression *parse_collection(parser *self)
{
    scope *outer = self->scope;
    open_scope(self);
    expression *collection = make(self, FORM_COLLECTION);
    advance(self);
    parse_items(self, collection);
    expect(self, "]", "';', '|' or ']'");
    self->scope = outer;
    return collection;
}

/** `if A then B else C` and `do A until B then C`, in which C may be left out. */
static expression *parse_clauses(parser *self, expression_form form)
{
    const bool is_if = form == FORM_IF;
    expression *made = make(self, form);
    advance(self);
    expression *last = append(made, NULL, parse_expression(self));
    expect(self, is_if ? "then" : "until", is_if ? "'then'" : "'until'");
    last = append(made, last, parse_expression(self));
    if (accept(self, is_if ? "else" : "then")) {
        append(made, last, parse_expression(self));
    }
    return made;
}

/** A name alone, with arguments, or being assigned. */
static expression *parse_name(parser *self)
{
    expression *made = make(self, FORM_NAME);
    made->name = take_name(self);
    if (word_is(self->word, ":=") || word_is(self->word, "+=")) {
        made->form = word_is(self->word, ":=") ? FORM_ASSIGN : FORM_ADD_TO;
        advance(self);
        append(made, NULL, parse_expression(self));
    } else if (accept(self, "(") && !accept(self, ")")) {
        expression *last = NULL;
        do {
            last = append(made, last, parse_expression(self));
        } while (accept(self, ","));
        expect(self, ")", "',' or ')'");
    }
    return made;
}

static expression *parse_prefix(parser *self, operation meaning, binding reach)
{
    expression *made = make(self, FORM_OPERATION);
    made->operation = meaning;
    advance(self);
    append(made, NULL, parse_operators(self, reach));
    return made;
}

static expression *parse_operand(parser *self)
{
    if (self->word.kind == WORD_NAME) {
        return parse_name(self);
    }
    if (word_is(self->word, "[")) {
        return parse_collection(self);
    }
    if (word_is(self->word, "if") || word_is(self->word, "do")) {
        return parse_clauses(self, word_is(self->word, "if") ? FORM_IF : FORM_UNTIL);
    }
    if (word_is(self->word, "-")) {
        return parse_prefix(self, OPERATION_NEGATE, BINDS_POWER);
    }
    if (word_is(self->word, "not")) {
        return parse_prefix(self, OPERATION_NOT, BINDS_COMPARISON);
    }
    if (accept(self, "(")) {
        expression *inner = parse_expression(self);
        expect(self, ")", "')'");
        return inner;
    }
    expression *made = make(self, FORM_NUMBER);
    made->number = take_number(self, "an expression");
    return made;
}

static const infix *find_infix(arctic_word word)
{
    for (size_t i = 0; i < COUNT_OF(infixes); i++) {
        if (word_is(word, infixes[i].symbol)) {
            return &infixes[i];
        }
    }
    return NULL;
}

static expression *parse_operators(parser *self, binding least)
{
    if (++self->nesting > MAX_NESTING) {
        arctic_fail(self->trap, self->word.place, SMUCK_ERROR_LIMIT,
                    "this is nested more than 200 deep");
    }
    expression *left = parse_operand(self);
    for (const infix *sign = NULL; (sign = find_infix(self->word)) && sign->binding >= least;) {
        expression *made = make(self, sign->form);
        made->operation = sign->operation;
        advance(self);
        const binding reach = sign->binding == BINDS_POWER ? BINDS_POWER : sign->binding + 1;
        append(made, append(made, NULL, left), parse_operators(self, reach));
        left = made;
    }
    self->nesting--;
    return left;
}

static expression *parse_expression(parser *self)
{
    return parse_operators(self, BINDS_OR);
}

/** Assigns the last statement to an output called "value", which no name can clash with. */
static void imply_output(parser *self, expression *last)
{
    expression *root = self->program->root;
    declare(self, (declaration){"value", last->place, ROLE_VALUE, root->scope, .is_output = true});
    expression *assignment = make(self, FORM_ASSIGN);
    assignment->name = "value";
    assignment->place = last->place;
    root->count--;
    append(root, last->previous, assignment);
    append(assignment, NULL, last);
    self->program->implied_output = assignment;
}

void arctic_parse_text(arctic_trap *trap, const char *text)
{
    parser self = {trap, trap->program, arctic_first_word(text)};
    open_scope(&self);
    self.program->root = make(&self, FORM_COLLECTION);
    expression *last = parse_items(&self, self.program->root);
    if (self.word.kind != WORD_END) {
        fail_expecting(&self, "';'");
    }
    if (last && !self.declares_output) {
        imply_output(&self, last);
    }
}
