/* cudd_primes FILE [force] [sift] [dynamic]: counts the prime implicates of a CNF with CUDD.
 *
 * They are the prime implicants of its negation, which Extra_zddPrimes (Coudert and Madre) gives
 * as a ZDD. FILE is plain DIMACS: a header and the clauses, without comments.
 *
 *   force    starts from the FORCE order instead of the file's
 *   sift     sifts the finished BDD
 *   dynamic  sifts whenever the BDD has doubled
 */
#include <math.h>

#include "bdd/extrab/extraBdd.h"

enum { FORCE_ROUNDS = 100, FORCE_PATIENCE = 5 };
/* Left alone, CUDD stops growing its cache and tables as if the machine had 64 MB. */
enum { MOST_CACHE_SLOTS = 1 << 25, MOST_LOOSE_SLOTS = 1 << 24 };

typedef struct {
    int *literals, length, top;
} Clause;

typedef struct {
    Clause *clauses;
    int count, atoms;
    int *level; /* of each atom, from 1 */
} Cnf;

static void *need(void *pointer, const char *failure) {
    if (!pointer) {
        fprintf(stderr, "cudd_primes: %s\n", failure);
        exit(1);
    }
    return pointer;
}

static void *zeroed(size_t count, size_t size) { return need(calloc(count + 1, size), "no memory"); }

static int read_number(FILE *file) {
    int number;
    need(fscanf(file, "%d", &number) == 1 ? file : NULL, "not plain DIMACS");
    return number;
}

static Clause read_clause(FILE *file) {
    Clause clause = {0};
    for (int literal, room = 0; (literal = read_number(file));) {
        if (clause.length == room) {
            room = 2 * room + 4;
            clause.literals = need(realloc(clause.literals, room * sizeof(int)), "no memory");
        }
        clause.literals[clause.length++] = literal;
    }
    return clause;
}

static Cnf read_cnf(const char *path) {
    FILE *file = need(fopen(path, "r"), "cannot open the file");
    Cnf cnf;
    need(fscanf(file, "p cnf %d %d", &cnf.atoms, &cnf.count) == 2 ? file : NULL, "no header");
    cnf.clauses = zeroed(cnf.count, sizeof(Clause));
    cnf.level = zeroed(cnf.atoms, sizeof(int));
    for (int i = 0; i < cnf.count; i++) cnf.clauses[i] = read_clause(file);
    for (int atom = 1; atom <= cnf.atoms; atom++) cnf.level[atom] = atom - 1;
    return cnf;
}

/* ---- FORCE (Aloul, Markov and Sakallah): each atom moves to the centre of its clauses. */

typedef struct {
    double sum;
    int weight, atom;
} Pull;

static int by_centre(const void *left, const void *right) {
    const Pull *a = left, *b = right;
    double difference = a->sum / a->weight - b->sum / b->weight;
    return difference ? (difference > 0) - (difference < 0) : a->atom - b->atom;
}

static void force_round(Cnf *cnf, Pull *pulls) {
    for (int atom = 1; atom <= cnf->atoms; atom++) pulls[atom] = (Pull){0, 0, atom};
    for (Clause *clause = cnf->clauses; clause < cnf->clauses + cnf->count; clause++) {
        double centre = 0;
        for (int i = 0; i < clause->length; i++) centre += cnf->level[abs(clause->literals[i])];
        for (int i = 0; i < clause->length; i++) {
            pulls[abs(clause->literals[i])].sum += centre / clause->length;
            pulls[abs(clause->literals[i])].weight++;
        }
    }
    for (int atom = 1; atom <= cnf->atoms; atom++)
        if (!pulls[atom].weight) pulls[atom] = (Pull){cnf->level[atom], 1, atom};
    qsort(pulls + 1, cnf->atoms, sizeof(Pull), by_centre);
    for (int level = 0; level < cnf->atoms; level++) cnf->level[pulls[level + 1].atom] = level;
}

/* The sum of the clauses' spans. Also notes each clause's top level. */
static long span(Cnf *cnf) {
    long total = 0;
    for (Clause *clause = cnf->clauses; clause < cnf->clauses + cnf->count; clause++) {
        int bottom = 0;
        clause->top = clause->length ? cnf->atoms : 0;
        for (int i = 0; i < clause->length; i++) {
            int level = cnf->level[abs(clause->literals[i])];
            clause->top = ddMin(clause->top, level);
            bottom = ddMax(bottom, level);
        }
        total += bottom - clause->top;
    }
    return total;
}

static void force(Cnf *cnf) {
    size_t bytes = (cnf->atoms + 1) * sizeof(int);
    Pull *pulls = zeroed(cnf->atoms, sizeof(Pull));
    int *best = memcpy(zeroed(cnf->atoms, sizeof(int)), cnf->level, bytes);
    long least = span(cnf);
    for (int round = 0, idle = 0; round < FORCE_ROUNDS && idle < FORCE_PATIENCE; round++, idle++) {
        force_round(cnf, pulls);
        long total = span(cnf);
        if (total < least) {
            least = total, idle = 0;
            memcpy(best, cnf->level, bytes);
        }
    }
    cnf->level = best;
}

/* ---- The BDD */

static int by_top(const void *left, const void *right) {
    return ((const Clause *)left)->top - ((const Clause *)right)->top;
}

static DdNode *held(DdNode *node) {
    Cudd_Ref(need(node, "CUDD ran out of memory"));
    return node;
}

static DdNode *disjoin(DdManager *dd, const Cnf *cnf, const Clause *clause) {
    DdNode *sum = held(Cudd_ReadLogicZero(dd));
    for (int i = 0; i < clause->length; i++) {
        int literal = clause->literals[i];
        DdNode *atom = Cudd_bddIthVar(dd, cnf->level[abs(literal)]);
        DdNode *wider = held(Cudd_bddOr(dd, sum, Cudd_NotCond(atom, literal < 0)));
        Cudd_RecursiveDeref(dd, sum);
        sum = wider;
    }
    return sum;
}

/* The conjunction of the clauses from `first` up to `end`, as a balanced tree. */
static DdNode *conjoin(DdManager *dd, const Cnf *cnf, int first, int end) {
    if (end == first) return held(Cudd_ReadOne(dd));
    if (end == first + 1) return disjoin(dd, cnf, &cnf->clauses[first]);
    int middle = first + (end - first) / 2;
    DdNode *right = conjoin(dd, cnf, middle, end), *left = conjoin(dd, cnf, first, middle);
    DdNode *both = held(Cudd_bddAnd(dd, left, right));
    Cudd_RecursiveDeref(dd, left);
    Cudd_RecursiveDeref(dd, right);
    return both;
}

/* ---- The exact count */

/* This version's Cudd_ApaAdd loses the carry between 32-bit digits. */
static void add(int digits, DdApaNumber left, DdApaNumber right, DdApaNumber sum) {
    DdApaDoubleDigit partial = 0;
    for (int i = digits - 1; i >= 0; i--)
        sum[i] = partial = (partial >> DD_APA_BITS) + left[i] + right[i];
}

static DdApaNumber count(DdManager *dd, DdNode *node, int digits, st__table *known) {
    DdApaNumber total;
    if (st__lookup(known, (char *)node, (char **)&total)) return total;
    total = need(Cudd_NewApaNumber(digits), "no memory");
    if (cuddIsConstant(node)) {
        Cudd_ApaSetToLiteral(digits, total, node == DD_ONE(dd));
    } else {
        DdApaNumber with = count(dd, cuddT(node), digits, known);
        add(digits, with, count(dd, cuddE(node), digits, known), total);
    }
    st__insert(known, (char *)node, (char *)total);
    return total;
}

static void print_count(DdManager *dd, DdNode *primes, int atoms) {
    /* Most counts fit a double exactly, and that is quicker. There are at most 3^atoms. */
    double estimate = Cudd_zddCountDouble(dd, primes);
    if (estimate < 0x1p53) {
        printf("%.0f\n", estimate);
        return;
    }
    int digits = Cudd_ApaNumberOfDigits(isinf(estimate) ? 2 * atoms : ilogb(estimate) + 2);
    st__table *known = need(st__init_table(st__ptrcmp, st__ptrhash), "no memory");
    Cudd_ApaPrintDecimal(stdout, digits, count(dd, primes, digits, known));
    putchar('\n');
}

static int has(char **words, const char *word) {
    return *words && (!strcmp(*words, word) || has(words + 1, word));
}

int main(int argc, char **argv) {
    Cnf cnf = read_cnf(need(argv[1], "usage: cudd_primes FILE [force] [sift] [dynamic]"));
    if (has(argv + 2, "force")) force(&cnf);
    span(&cnf);
    qsort(cnf.clauses, cnf.count, sizeof(Clause), by_top);

    DdManager *dd = Cudd_Init(cnf.atoms, 0, CUDD_UNIQUE_SLOTS, CUDD_CACHE_SLOTS, 0);
    Cudd_SetMaxCacheHard(need(dd, "no memory"), MOST_CACHE_SLOTS);
    Cudd_SetLooseUpTo(dd, MOST_LOOSE_SLOTS);
    if (has(argv + 2, "dynamic")) Cudd_AutodynEnable(dd, CUDD_REORDER_SIFT);
    DdNode *formula = conjoin(dd, &cnf, 0, cnf.count);
    if (has(argv + 2, "sift")) Cudd_ReduceHeap(dd, CUDD_REORDER_SIFT, 0);
    Cudd_AutodynDisable(dd);

    if (cnf.atoms) Cudd_zddVarsFromBddVars(dd, 2);
    print_count(dd, held(Extra_zddPrimes(dd, Cudd_Not(formula))), cnf.atoms);
    return 0;
}
