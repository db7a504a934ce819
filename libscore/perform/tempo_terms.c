/* The vocabulary of tempo, in Italian, French, German and English. */
#include "tempo_words.h"

#include <score/phrase.h>
#include <support/array.h>

#include <string.h>

/** Of two rows that match as many words, the first wins. */
static const tempo_term terms[] = {
    {"tempo|temp|tpo|mouv*|mvt|mt|zeitma*|speed", TERM_TEMPO},
    {"i|1|l|io|i o|1o|1 o|lo|imo|i mo|1mo|1 mo|primo|primero|uno|iniziale|di prima|del principio|"
     "del comincio|del i|del io|des anfangs|1er|1 er|ier|i er|1e|1r|premier|initial|"
     "du debut|erste*|1tes|1stes|1st|first|one|original|opening",
     TERM_FIRST},
    {"tempoi|tempo1|to io|to 1o|come prima|come 1a|comme au debut|mouvt qu au debut|"
     "mouvement qu au debut|anfangstempo|hauptzeitma*|haupttempo|"
     "wie zu anfang|wie am anfang|wie im anfang|wie anfangs|wie zu beginn|wie zuerst|"
     "erste bewegung|as at first",
     TERM_PACE, PACE_FIRST, 1},
    {"im takt|en mesure|in time|a battuta|tempo precedente|tempo come sopra|tempo wie vorher|"
     "voriges zeitma*|fruheres zeitma*|reprenez le mouv*",
     TERM_PACE, PACE_RESUME, 1},

    {"rit|ritar*|ritd|retard*|rall|ralle*|rallo|allarg*|slarg*|largando|slentando|allentando|"
     "calando|stentando|trattenendo|sostenendo|cede*|cedant|retenant|retenez|ralenti*|elargi*|"
     "zuruckhalt*|nachgebend|nachlassend|zogernd|verbreiter*|slowing|slow down|broaden*|"
     "holding back|hold back|pull back|slacken*|verlangsam*|lentando|tardando|rilasciando",
     TERM_PACE, PACE_GRADUAL, 0.75},
    {"morendo|smor|smorz*|perdendo*|mancando|calmando*|espirando|mourant|se perdant|s eteignant|"
     "ersterbend|verloschend|beruhigend|dying away",
     TERM_PACE, PACE_GRADUAL, 0.85},
    {"accel*|stringen*|affrett*|animando*|agitando|incalz*|ravvivando|precipitando|pressando|"
     "animez|animant|pressez|pressant|serrez|serrant|beschleunig*|drangend*|belebend|eilend|"
     "speed up|speeding up|quickening",
     TERM_PACE, PACE_GRADUAL, 4.0 / 3},
    /* A word that is spread over several measures may come as one text for each syllable. */
    {"ri|ral", TERM_EVERYDAY, PACE_GRADUAL, 0.75},
    {"ac|string|vorwarts|push forward|moving forward", TERM_EVERYDAY, PACE_GRADUAL, 4.0 / 3},
    {"riten*|retenu|trattenuto|tratt|stent|stentato|zuruckgehalten|held back", TERM_PACE,
     PACE_BRIEF, 0.8},
    {"colla voce|colla parte|col canto|colla v|colla p|a piac*|a capriccio|suivez|a volonte|"
     "librement|liberamente|senza tempo|senza misura|zeit lassen|gedehnt|nach belieben|"
     "mit der stimme|with the voice|follow the voice",
     TERM_PACE, PACE_BRIEF, 0.85},
    {"ad lib*|freely|frei", TERM_EVERYDAY, PACE_BRIEF, 0.85},
    {"ten|tenuto|tenuta", TERM_EVERYDAY, PACE_HOLD, 0.25},
    {"lunga|lungo|lunghissima|lunga pausa|pausa lunga|fermata lunga|long|longue|lang|long pause|"
     "lange pause",
     TERM_EVERYDAY, PACE_HOLD, 2},

    {"doppio movimento|doppio tempo|doppio piu mosso|double time|double tempo|doppelt so schnell|"
     "doppelt so rasch|twice as fast|deux fois plus vite|le double plus vite",
     TERM_PACE, PACE_SUDDEN, 2},
    {"doppio piu lento|doppelt so langsam|halb so schnell|twice as slow|deux fois plus lent|"
     "le double plus lent|half tempo",
     TERM_PACE, PACE_SUDDEN, 0.5},
    {"langsamer|breiter|ruhiger|gehaltener|getragener|massiger|slower|broader|calmer", TERM_PACE,
     PACE_SUDDEN, 0.8, 66},
    {"schneller|rascher|geschwinder|lebhafter|bewegter|belebter|lebendiger|fliessender|flotter|"
     "eiliger|faster|quicker|livelier",
     TERM_PACE, PACE_SUDDEN, 1.25, 132},

    {"largamente|largement|broadly|breit|maestoso|majestueux|feierlich|solenne|solennel", TERM_PACE,
     PACE_MOOD, 0.85, 66},
    {"sostenuto|sosten|sost|pesante|tranquill*|tranq|calmo|calmato|quieto|ruhig|getragen|gehalten|"
     "gemessen|gemachlich|schleppend|strascinando",
     TERM_PACE, PACE_MOOD, 0.9, 76},
    {"large|tres grave|broad|calme*|calm|calmly|pesant|lourd", TERM_EVERYDAY, PACE_MOOD, 0.9, 72},
    {"mosso|moto|movendo|bewegt|fliessend|allant|with motion", TERM_PACE, PACE_MOOD, 1.1, 108},
    {"animato|anim|anime|agitato|agit|agite|belebt|munter|erregt|animated|agitated", TERM_PACE,
     PACE_MOOD, 1.15, 132},
    {"stretto|stretta|serre|presse", TERM_PACE, PACE_MOOD, 1.2, 152},
    {"nicht schnell|nicht rasch|not fast|comodo|commodo", TERM_PACE, PACE_MOOD, 1, 92},
    {"tempo di menuet*|tempo di minuet*|tempo di marcia|alla marcia|marschtempo", TERM_PACE,
     PACE_MOOD, 1, 112},
    {"tempo di vals*|tempo de vals*|mouvement de valse|mouvt de valse|walzertempo", TERM_PACE,
     PACE_MOOD, 1, 160},

    {"larghissimo|adagissimo|lentissimo", TERM_PACE, PACE_TEMPO, 0.8, 40},
    {"grave", TERM_EVERYDAY, PACE_TEMPO, 0.8, 40},
    {"tres lent|very slow|very slowly", TERM_EVERYDAY, PACE_TEMPO, 0.8, 44},
    {"sehr langsam", TERM_EVERYDAY, PACE_TEMPO, 0.8, 50},
    {"largo", TERM_PACE, PACE_TEMPO, 0.8, 50},
    {"lento", TERM_PACE, PACE_TEMPO, 0.8, 56},
    {"lent|lente|lentement|lentamente|slow|slowly", TERM_EVERYDAY, PACE_TEMPO, 0.8, 56},
    {"larghetto", TERM_PACE, PACE_TEMPO, 0.8, 62},
    {"adagio", TERM_PACE, PACE_TEMPO, 0.8, 66},
    {"langsam", TERM_EVERYDAY, PACE_TEMPO, 0.8, 66},
    {"adagietto", TERM_PACE, PACE_TEMPO, 0.8, 72},
    /* "Più andante" is more going, and so faster. */
    {"andante|andte|gehend", TERM_PACE, PACE_TEMPO, 1.1, 84},
    {"andantino|andno", TERM_PACE, PACE_TEMPO, 1.1, 92},
    {"moderato|modto|modere|moderement|massig|maessig|gemassigt", TERM_PACE, PACE_TEMPO, 0.9, 100},
    {"moderate|moderately", TERM_EVERYDAY, PACE_TEMPO, 0.9, 100},
    {"allegretto|alltto|allto", TERM_PACE, PACE_TEMPO, 1.25, 112},
    {"allegro|allo|all o", TERM_PACE, PACE_TEMPO, 1.25, 132},
    {"schnell|rasch|geschwind|hurtig|flott|veloce|rapido|vite|rapide|fast|quick|quickly|brisk|"
     "briskly",
     TERM_EVERYDAY, PACE_TEMPO, 1.25, 132},
    {"allegro vivace|allegro con brio|allegro con fuoco", TERM_PACE, PACE_TEMPO, 1.25, 152},
    {"vivace|vivo", TERM_PACE, PACE_TEMPO, 1.25, 160},
    {"vif|vivement|lebhaft|lively", TERM_EVERYDAY, PACE_TEMPO, 1.25, 160},
    {"presto|vivacissim*", TERM_PACE, PACE_TEMPO, 1.25, 180},
    {"prestissimo", TERM_PACE, PACE_TEMPO, 1.25, 200},

    {"piu|plus|mehr|more", TERM_COMPARISON, .amount = 1},
    {"meno|men|moins|weniger|less|nicht so|not so|pas si", TERM_COMPARISON, .amount = -1},
    {"poco|poca|po|pochiss*|pochett*|alquanto|peu|legerement|etwas|wenig|little|bit|slightly|"
     "somewhat",
     TERM_DEGREE, .amount = 0.5},
    {"ancora|ancor|encore|noch|still|even", TERM_DEGREE, .amount = 1.5},
    {"molto|assai|tres|beaucoup|sehr|viel|ausserst|much|very", TERM_DEGREE, .amount = 2},
    {"poco a poco|gradatamente|peu a peu|de plus en|de moins en|progressivement|nach und nach|"
     "allmahlich|allmalig|werden*|gradually|getting|little by little",
     TERM_GRADUALLY},
    {"sempre|immer|toujours", TERM_ALWAYS},
    {"senza|non|sans|pas|ne|nicht|ohne|kein|not|without|don t", TERM_DENIAL},
    {"non troppo|non tanto|non molto|pas trop|sans trop|nicht zu|nicht allzu|nicht sehr|not too",
     TERM_NOT_TOO},
    {"e|ed|ma|con|poi|et|mais|avec|und|aber|doch|mit|and|but|with", TERM_CONJUNCTION},
    /* A dynamic ends a clause too: "meno f" compares nothing after it. */
    {"p|pp|ppp|mp|mf|f|ff|fff|sf", TERM_CONJUNCTION},
    {"a|al|au|in|im|di|de|del|il|un|en|ein|quasi|subito|sub|assez|bien|ganz|recht|wieder|rather|"
     "fairly|quite|medium|m m|c|ca|circa|about|cadenza|recit*|no rit*|no rall*|no accel*|"
     "double time feel",
     TERM_FILLER},
    {"arpeg*|arp|trill*|tremolo|vibrato|vib|gliss*|roll*|strum*|bow|bogen|ped|pedal*|mute*|"
     "via sord*|change|mallets|canto|melodia|melodie|melody|basso|attacca|segue|volti|v s|d c|d s|"
     "da capo|dal segno|fade|"
     "fading|verkling*|anschwell*|fast zu|fast ohne|fast gespr*|fast gefl*|fast tonlos|fast unh*|"
     "ben ten*|sempre ten*|a string|moto perpetuo|moto contrario|allo stesso|tempo ii|ten i|"
     "ten ii|ten 1|ten 2",
     TERM_SUBJECT},
    {"is|are|was|has|have|this|these|my|you|your|thy|he|she|we|it|ist|sind|ich|mein*|dein*|"
     "est|sont|ces|cette|je|mon|edition*|ausgabe|manuscri*|autograph*",
     TERM_PROSE},
};

const tempo_term *take_term(const char **word)
{
    static const tempo_term unknown = {"", TERM_UNKNOWN};
    static const tempo_term manner = {"", TERM_FILLER};
    const tempo_term *found = NULL;
    size_t longest = 0;
    for (size_t i = 0; i < COUNT_OF(terms); i++) {
        const size_t size = phrase_match(*word, terms[i].patterns);
        found = size > longest ? &terms[i] : found;
        longest = size > longest ? size : longest;
    }
    if (!found) {
        /* A number, or an adverb as in "II. Ziemlich langsam", does not make a remark. */
        longest = strcspn(*word, " ");
        const char *ending = *word + (longest > 4 ? longest - 4 : 0);
        const bool is_adverb =
            longest > 4 && (phrase_match(ending, "lich|ment") || phrase_match(ending + 2, "ig|ly"));
        found = is_adverb || strspn(*word, "0123456789ivx") == longest ? &manner : &unknown;
    }
    *word += longest + ((*word)[longest] == ' ');
    return found;
}
