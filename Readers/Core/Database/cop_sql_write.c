/* All ranks pack their samples, a round at a time, and rank 0 inserts them. */
#include "ADR/cop_adr_select.h"
#include "Binning/cop_sample_access.h"
#include "Database/cop_sql_pack.h"
#include "Database/cop_sql_seal.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_poll.h"
#include "Grid/cop_progress.h"

#include <stdlib.h>

enum { ROUND_BYTES = 32 << 20 };
enum { STEP, REPLACE, VARIABLE, TIDY, PARTITION, PIECE, CHUNK, STATEMENTS };

static const char REPLACEMENT[] = "DELETE FROM variables WHERE name = ? AND step != ? AND step IN "
                                  "(SELECT id FROM steps WHERE time = ?)";
static const char *const TEXTS[STATEMENTS] = {
    [STEP] = "INSERT INTO steps VALUES(NULL, ?, ?, NULL)",
    [REPLACE] = REPLACEMENT,
    [VARIABLE] = "INSERT INTO variables VALUES(NULL, ?, ?, ?, ?)",
    [TIDY] = "DELETE FROM steps WHERE time = ? AND id NOT IN (SELECT step FROM variables)",
    [PARTITION] = "INSERT INTO partitions VALUES(NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, NULL)",
    [PIECE] = "INSERT INTO pieces VALUES(NULL, ?, ?, ?, ?, ?)",
    [CHUNK] = "INSERT INTO chunks VALUES(?, ?, ?, ?)"};

/* Only rank 0 opens it. */
typedef struct writer {
  cop_sql sql;
  const cop_adr_leaves *leaves;
  const cop_database_options *options;
  sqlite3_stmt *statements[STATEMENTS];
  int64_t step;
  int64_t samples;     /* of all ranks */
  int64_t *variables;  /* their rows */
  int64_t *partitions; /* by leaf; 0 until it has a row */
} writer;

#define RUN(SELF, STATEMENT, ...)                                                                  \
  cop_sql_run(&(SELF)->sql, cop_sql_bind(&(SELF)->sql, (SELF)->statements[STATEMENT], __VA_ARGS__))

static void begin_step(cop_context *context, const char *path, writer *self) {
  const cop_database_options *options = self->options;
  self->variables = cop_alloc(context, options->variable_count, sizeof(int64_t));
  self->partitions = cop_alloc_zeroed(context, cop_adr_leaf_count(self->leaves), sizeof(int64_t));
  if (!self->partitions || !cop_sql_open_sealed(context, path, true, &self->sql)) {
    return;
  }
  for (int s = 0; s < STATEMENTS; ++s) {
    self->statements[s] = cop_sql_prepare(&self->sql, TEXTS[s]);
  }
  self->step = RUN(self, STEP, "ds", options->time, COP_SCHEME_NAMES[options->scheme]);
  for (int v = 0; v < options->variable_count; ++v) {
    const cop_field *like = &options->variables[v];
    (void)RUN(self, REPLACE, "sid", like->name, self->step, options->time);
    self->variables[v] = RUN(self, VARIABLE, "issi", self->step, like->name,
                             COP_TYPE_NAMES[like->type], (int64_t)like->components);
  }
  (void)RUN(self, TIDY, "d", options->time);
}

static int64_t partition_of(const writer *self, int number) {
  if (!self->partitions[number]) {
    const cop_adr_leaf leaf = cop_adr_leaf_get(self->leaves, number);
    const double *b = leaf.bounds;
    self->partitions[number] = RUN(self, PARTITION, "iiddddddd", self->step, (int64_t)leaf.priority,
                                   b[0], b[1], b[2], b[3], b[4], b[5], leaf.measure);
  }
  return self->partitions[number];
}

static void insert(const writer *self, const cop_letter *letter) {
  cop_poller poller = {self->sql.context, 0};
  for (int64_t at = 0; at < letter->size && cop_ok(self->sql.context);) {
    const cop_sql_head *head = cop_letter_read(letter, &at, sizeof *head);
    const cop_sql_blob *blob = cop_letter_read(letter, &at, sizeof *blob);
    const void *bytes = cop_letter_read(letter, &at, blob->size);
    (void)cop_poll(&poller, 64 + head->samples); /* a row costs as much as many samples */
    const int64_t partition = partition_of(self, (int)head->leaf);
    const int64_t piece = RUN(self, PIECE, "iisib", partition, head->samples,
                              COP_TYPE_NAMES[head->type], blob->crc, bytes, blob->size);
    for (int v = 0; v < self->options->variable_count; ++v) {
      blob = cop_letter_read(letter, &at, sizeof *blob);
      bytes = cop_letter_read(letter, &at, blob->size);
      (void)RUN(self, CHUNK, "iiib", piece, self->variables[v], blob->crc, bytes, blob->size);
    }
  }
}

/* Collective. */
static void write_pieces(cop_context *context, const char *path, writer *self,
                         cop_sql_pieces *pieces) {
  if (cop_agree(context) && cop_rank(context) == 0) {
    begin_step(context, path, self);
  }
  cop_progress progress = cop_progress_begin(context, pieces->count);
  for (int64_t left = pieces->count;
       cop_reduce_integers(context, &left, 1, COP_REDUCE_MAX) && left > 0;
       left = pieces->count - pieces->packed) {
    const int64_t before = pieces->packed;
    cop_mail mail = {0};
    cop_sql_pieces_pack(context, pieces, ROUND_BYTES / cop_rank_count(context), &mail);
    (void)cop_exchange(context, &mail);
    for (int64_t l = 0; l < mail.count; ++l) {
      insert(self, &mail.letters[l]);
    }
    cop_mail_free(&mail);
    cop_sql_sync(&self->sql);
    (void)cop_progress_add(&progress, pieces->packed - before);
  }
  for (int s = 0; s < STATEMENTS; ++s) {
    sqlite3_finalize(self->statements[s]);
  }
  if (self->sql.handle) {
    /* Pieces that damage has left without a partition would join a new one with its id. */
    (void)cop_sql_match(&self->sql, cop_sql_seal_step(&self->sql, self->step), self->samples);
    cop_sql_seal_catalog(&self->sql);
  }
  cop_sql_close(&self->sql);
  free(self->variables);
  free(self->partitions);
}

static bool check(cop_context *context, const cop_samples *blocks, int block_count,
                  const cop_database_options *options) {
  if ((unsigned)options->scheme > COP_SCHEME_SAMPLED) {
    cop_fail(context, COP_BAD_INPUT, "There is no scheme %d.", (int)options->scheme);
  } else if (options->scheme == COP_SCHEME_SAMPLED && options->samples_per_leaf < 1) {
    cop_fail(context, COP_BAD_INPUT, "The sampled scheme needs 1 or more samples per leaf.");
  } else if (!isfinite(options->time) || options->variable_count < 1) {
    cop_fail(context, COP_BAD_INPUT, "A step needs a finite time and at least one variable.");
  }
  for (int v = 0; v < options->variable_count; ++v) {
    const cop_field *like = &options->variables[v];
    if (!like->name || (unsigned)like->type > COP_FLOAT64 || like->components < 1 ||
        like->components > COP_MOST_COMPONENTS) {
      cop_fail(context, COP_BAD_INPUT, "Variable %d needs a name, a type, and 1 to %d components.",
               v, COP_MOST_COMPONENTS);
    }
    for (int b = 0; b < block_count && cop_samples_check(context, &blocks[b], NULL, false); ++b) {
      const cop_field *field = blocks[b].fields ? &blocks[b].fields[v] : NULL;
      if (cop_samples_count(&blocks[b]) > 0 && !(field && field->components == 0) &&
          (!field || field->type != like->type || field->components != like->components ||
           !cop_field_check(context, field, cop_samples_count(&blocks[b])))) {
        cop_fail(context, COP_BAD_INPUT,
                 "Array '%s' has another type or size in one of the blocks.", like->name);
      }
    }
  }
  return cop_ok(context);
}

cop_status cop_database_write(cop_context *context, const char *path, const cop_adr_leaves *leaves,
                              const cop_samples *blocks, int block_count,
                              const cop_database_options *options, cop_database_report *report) {
  const cop_adr_select_options choice = {
      .merge_borders = options->merge_borders,
      .min_priority = options->min_priority,
      .samples_per_leaf = options->scheme == COP_SCHEME_SAMPLED ? options->samples_per_leaf : 0,
      .seed = options->seed,
      .by_value = options->by_value,
      .fill_values = options->fill_values,
      .fill_value_count = options->fill_value_count};
  cop_adr_select_report chosen_in_all = {0};
  cop_array *chosen = cop_alloc_zeroed(context, block_count, sizeof *chosen);
  cop_sql_pieces pieces = {.blocks = blocks, .options = options};
  if (chosen && check(context, blocks, block_count, options) &&
      !cop_adr_select(context, leaves, blocks, block_count, &choice, chosen, &chosen_in_all) &&
      chosen_in_all.samples > 0) {
    cop_sql_pieces_find(context, chosen, block_count, cop_adr_leaf_count(leaves), &pieces);
    write_pieces(context, path,
                 &(writer){.leaves = leaves, .options = options, .samples = chosen_in_all.samples},
                 &pieces);
  }
  cop_arrays_free(chosen, chosen ? block_count : 0);
  free(pieces.ids);
  free(pieces.items);
  *report = cop_agree(context) ? (cop_database_report){chosen_in_all.samples, chosen_in_all.leaves}
                               : (cop_database_report){0};
  return context->status;
}
