#include "RAMSES/cop_ramses_files.h"

#include "Grid/cop_memory.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_VARIABLES = 10000, MAX_BOUNDARIES = 1000, TOTALS_PER_LEVEL = 10 };

static bool read_words(cop_ramses_file *self, int64_t at, int64_t count, int size, void *words) {
  const bool done = cop_file_read(self->context, &self->file, at, count * size, words);
  if (done && self->cpu->swapped) {
    cop_swap_bytes(words, count * size, size);
  }
  return done;
}

static int64_t integer_at(cop_ramses_file *self, int64_t at, int size) {
  int32_t narrow = 0;
  int64_t wide = 0;
  (void)read_words(self, at, 1, size, size == 4 ? (void *)&narrow : &wide);
  return size == 4 ? narrow : wide;
}

static bool read_reals(cop_ramses_file *self, int64_t at, int64_t count, double *values) {
  const bool done = read_words(self, at, count, self->cpu->real_size, values);
  for (int64_t i = count - 1; done && self->cpu->real_size == 4 && i >= 0; --i) {
    float value = 0;
    memcpy(&value, (const char *)values + 4 * i, 4);
    values[i] = value;
  }
  return done;
}

static void refuse_record(cop_ramses_file *self, int64_t at) {
  cop_file_refuse(self->context, self->file.path,
                  "It is damaged, or not a file of this output: the record at byte %" PRId64
                  " has the wrong length.",
                  at);
}

typedef struct record {
  int64_t start;
  int64_t size;
} record;

/* Steps over a record, which must have `size` bytes unless that is negative. */
static record next_record(cop_ramses_file *self, int64_t size) {
  const int marker = self->cpu->marker_size;
  const record found = {self->at + marker, integer_at(self, self->at, marker)};
  if (cop_ok(self->context) &&
      ((size >= 0 && found.size != size) ||
       !cop_file_has(self->context, &self->file, found.start, found.size) ||
       integer_at(self, found.start + found.size, marker) != found.size)) {
    refuse_record(self, self->at);
  }
  if (!cop_ok(self->context)) {
    return (record){0};
  }
  self->at = found.start + found.size + marker;
  return found;
}

static void skip_records(cop_ramses_file *self, int count) {
  for (int r = 0; r < count; ++r) {
    (void)next_record(self, -1);
  }
}

static int next_count(cop_ramses_file *self, const char *name, int least, int most) {
  const int64_t value = integer_at(self, next_record(self, 4).start, 4);
  if (cop_ok(self->context) && (value < least || value > most)) {
    cop_file_refuse(self->context, self->file.path, "Its %s is %" PRId64 ", but %s %d.", name,
                    value,
                    least == most   ? "the info file says"
                    : value < least ? "the least is"
                                    : "the limit is",
                    value < least ? least : most);
  }
  return cop_ok(self->context) ? (int)value : least;
}

/* The first record is one integer, so its length shows the size and byte order of all lengths. */
static void detect_format(cop_ramses_file *self, cop_ramses_cpu *cpu) {
  for (int form = 0; form < 4 && cop_ok(self->context); ++form) {
    cpu->marker_size = form < 2 ? 4 : 8;
    cpu->swapped = form % 2;
    if (integer_at(self, 0, cpu->marker_size) == 4 &&
        integer_at(self, cpu->marker_size + 4, cpu->marker_size) == 4) {
      return;
    }
  }
  if (cop_ok(self->context)) {
    cop_file_refuse(self->context, self->file.path, "It is not a file of Fortran records.");
  }
}

/* Oct counts by domain and level. The caller frees them. */
static int32_t *next_table(cop_ramses_file *self, int domains) {
  const int64_t count = (int64_t)domains * self->info->level_max;
  skip_records(self, 2);
  const record found = next_record(self, 4 * count);
  int32_t *table = cop_alloc(self->context, count, sizeof *table);
  (void)read_words(self, found.start, count, 4, table);
  return table;
}

static void count_blocks(cop_ramses_file *self, int number, const int32_t *cpu_octs,
                         const int32_t *boundary_octs, int boundaries) {
  const int cpus = self->info->cpus;
  cop_ramses_block *blocks = self->cpu->blocks;
  cop_ramses_block sum = {0};
  for (int level = 1; level <= self->info->level_max; ++level) {
    for (int domain = 0; domain < cpus + boundaries; ++domain) {
      const int64_t octs = domain < cpus ? cpu_octs[(level - 1) * cpus + domain]
                                         : boundary_octs[(level - 1) * boundaries + domain - cpus];
      if (octs < 0 || sum.octs_before + octs > self->file.size) {
        cop_file_refuse(self->context, self->file.path,
                        "It is truncated or damaged: it cannot hold the %" PRId64
                        " octs that it counts on level %d.",
                        octs, level);
        return;
      }
      if (domain == number) {
        blocks[level] = sum;
        blocks[level].octs = octs;
      }
      sum.domains_before += 1;
      sum.filled_before += octs > 0;
      sum.octs_before += octs;
    }
  }
  blocks[self->info->level_max + 1] = sum;
}

static void read_counts(cop_ramses_file *self, int number, int boundaries, cop_ramses_cpu *cpu) {
  const int levels = self->info->level_max;
  int32_t *cpu_octs = next_table(self, self->info->cpus);
  const record totals = next_record(self, -1);
  const int total_size = totals.size == 4 * TOTALS_PER_LEVEL * levels ? 4 : 8;
  if (cop_ok(self->context) && totals.size != total_size * TOTALS_PER_LEVEL * levels) {
    refuse_record(self, totals.start - cpu->marker_size);
  }
  int32_t *boundary_octs = boundaries > 0 ? next_table(self, boundaries) : NULL;
  cpu->blocks = cop_alloc_zeroed(self->context, levels + 2, sizeof *cpu->blocks);
  if (cpu->blocks && cpu_octs && (boundary_octs || boundaries == 0)) {
    count_blocks(self, number, cpu_octs, boundary_octs, boundaries);
    for (int level = 1; level <= levels; ++level) {
      const int64_t at = totals.start + (level - 1) * TOTALS_PER_LEVEL * total_size;
      cpu->blocks[level].all_cpus_octs = integer_at(self, at, total_size);
    }
  }
  free(cpu_octs);
  free(boundary_octs);
}

/* An oct has its index and two links, a centre, a father and neighbours, and three maps. */
static int64_t amr_offset(const cop_ramses_file *self, int level) {
  const cop_ramses_cpu *cpu = self->cpu;
  const int dimension = self->info->dimension;
  const int integers = 4 + 2 * dimension + (3 << dimension);
  return cpu->amr_start +
         cpu->blocks[level].filled_before * (integers + dimension) * 2 * cpu->marker_size +
         cpu->blocks[level].octs_before * (4 * integers + cpu->real_size * dimension);
}

/* Each domain starts with two records of one integer, its level and its octs. */
static int64_t source_offset(const cop_ramses_file *self, int level) {
  const cop_ramses_cpu *cpu = self->cpu;
  const cop_ramses_block *block = &cpu->blocks[level];
  return self->at + block->domains_before * 2 * (4 + 2 * cpu->marker_size) +
         (self->variables << self->info->dimension) *
             (block->filled_before * 2 * cpu->marker_size + block->octs_before * cpu->real_size);
}

static bool check_size(cop_ramses_file *self, int64_t expected) {
  if (self->file.size != expected) {
    cop_file_refuse(self->context, self->file.path,
                    "It is %s: it has %" PRId64 " bytes, but its octs take %" PRId64 ".",
                    self->file.size < expected ? "truncated" : "inconsistent", self->file.size,
                    expected);
  }
  return cop_ok(self->context);
}

static bool open_file(cop_context *context, const cop_ramses_info *info, const char *kind,
                      int number, const cop_ramses_cpu *cpu, cop_ramses_file *file) {
  const cop_ramses_path path = cop_ramses_path_of(info, kind, number);
  *file = (cop_ramses_file){.context = context, .info = info, .cpu = cpu};
  return cop_file_open(context, path.text, info->bytes_read, &file->file);
}

bool cop_ramses_open_amr(cop_context *context, const cop_ramses_info *info, int number,
                         const cop_ramses_cpu *cpu, cop_ramses_file *file) {
  return open_file(context, info, "amr", number, cpu, file);
}

static void read_amr_header(cop_ramses_file *self, int number, cop_ramses_cpu *cpu) {
  const cop_ramses_info *info = self->info;
  detect_format(self, cpu);
  (void)next_count(self, "ncpu", info->cpus, info->cpus);
  (void)next_count(self, "ndim", info->dimension, info->dimension);
  skip_records(self, 1);
  (void)next_count(self, "levelmax", info->level_max, info->level_max);
  skip_records(self, 1);
  const int boundaries = next_count(self, "nboundary", 0, MAX_BOUNDARIES);
  skip_records(self, 1);
  cpu->real_size = next_record(self, -1).size == 4 ? 4 : 8;
  skip_records(self, 11); /* times and cosmology */
  read_counts(self, number, boundaries, cpu);
  skip_records(self, 1);
  const record ordering = next_record(self, -1);
  char name[sizeof "bisection"] = "";
  (void)cop_file_read(self->context, &self->file, ordering.start, sizeof name - 1, name);
  skip_records(self, (strcmp(name, "bisection") == 0 ? 5 : 1) + 3); /* domains; coarse cells */
  cpu->amr_start = self->at;
}

bool cop_ramses_cpu_read(cop_context *context, const cop_ramses_info *info, int number,
                         cop_ramses_cpu *cpu) {
  *cpu = (cop_ramses_cpu){0};
  cop_ramses_file file;
  if (cop_ramses_open_amr(context, info, number, cpu, &file)) {
    read_amr_header(&file, number, cpu);
  }
  if (cop_ok(context) && cpu->blocks && check_size(&file, amr_offset(&file, info->level_max + 1)) &&
      cpu->blocks[1].all_cpus_octs > 1) {
    cop_file_refuse(context, file.file.path,
                    "Its box has %" PRId64 " coarse cells; only a box of one can be read.",
                    cpu->blocks[1].all_cpus_octs);
  }
  cop_file_close(&file.file);
  return cop_ok(context);
}

void cop_ramses_cpu_free(const cop_ramses_info *info, cop_ramses_cpu *cpu) {
  for (int level = 1; cpu->blocks && level <= info->level_max; ++level) {
    free(cpu->blocks[level].slots);
  }
  free(cpu->blocks);
  *cpu = (cop_ramses_cpu){0};
}

const char *cop_ramses_source_name(cop_ramses_source source) {
  return source == COP_HYDRO ? "hydro" : "grav";
}

bool cop_ramses_open_source(cop_context *context, const cop_ramses_info *info, int number,
                            const cop_ramses_cpu *cpu, cop_ramses_source source,
                            cop_ramses_file *file) {
  if (!open_file(context, info, cop_ramses_source_name(source), number, cpu, file)) {
    return false;
  }
  const int dimension = info->dimension;
  (void)next_count(file, "ncpu", info->cpus, info->cpus);
  if (source == COP_HYDRO) {
    file->variables = next_count(file, "nvar", 1, MAX_VARIABLES);
    (void)next_count(file, "ndim", dimension, dimension);
  } else {
    file->variables = next_count(file, "number of variables", dimension, dimension + 2);
  }
  (void)next_count(file, "levelmax", info->level_max, info->level_max);
  (void)next_count(file, "nboundary", 0, MAX_BOUNDARIES);
  if (source == COP_HYDRO) {
    (void)read_reals(file, next_record(file, cpu->real_size).start, 1, &file->gamma);
  } else if (file->variables == dimension &&
             file->file.size > source_offset(file, info->level_max + 1)) {
    file->variables += 1; /* some versions leave the potential out of the count */
  }
  return cop_ok(context) && check_size(file, source_offset(file, info->level_max + 1));
}

/* Where the run starts in the record at `at`, whose length the first run of a block checks. */
static int64_t run_start(cop_ramses_file *self, const cop_ramses_run *run, int64_t at, int size) {
  const int marker = self->cpu->marker_size;
  if (run->first == 0 &&
      integer_at(self, at, marker) != self->cpu->blocks[run->level].octs * size) {
    refuse_record(self, at);
  }
  return at + marker + run->first * size;
}

static int64_t record_size(const cop_ramses_file *self, const cop_ramses_run *run, int size) {
  return self->cpu->blocks[run->level].octs * size + 2 * self->cpu->marker_size;
}

bool cop_ramses_read_fathers(cop_ramses_file *amr, const cop_ramses_run *run, int axis,
                             double *indices) {
  const int real = amr->cpu->real_size;
  const int64_t at = amr_offset(amr, run->level) + 3 * record_size(amr, run, 4) +
                     axis * record_size(amr, run, real);
  if (!read_reals(amr, run_start(amr, run, at, real), run->count, indices)) {
    return false;
  }
  /* Centres count coarse cells, of which boundaries add one on either side of the box. */
  const int64_t cells = (int64_t)1 << (run->level - 1);
  for (int64_t i = 0; i < run->count; ++i) {
    if (!(indices[i] > 0 && indices[i] < 3)) {
      return cop_file_refuse(amr->context, amr->file.path,
                             "An oct of level %d lies outside the box.", run->level);
    }
    indices[i] = (double)((int64_t)(indices[i] * (double)cells) & (cells - 1));
  }
  return true;
}

bool cop_ramses_read_sons(cop_ramses_file *amr, const cop_ramses_run *run, int member,
                          int32_t *sons) {
  const int dimension = amr->info->dimension;
  const int64_t at = amr_offset(amr, run->level) +
                     (4 + 2 * dimension + member) * record_size(amr, run, 4) +
                     dimension * record_size(amr, run, amr->cpu->real_size);
  return read_words(amr, run_start(amr, run, at, 4), run->count, 4, sons);
}

bool cop_ramses_read_values(cop_ramses_file *source, const cop_ramses_run *run, int member,
                            int variable, double *values) {
  const int real = source->cpu->real_size;
  const int64_t at = source_offset(source, run->level) + 2 * (4 + 2 * source->cpu->marker_size) +
                     (member * source->variables + variable) * record_size(source, run, real);
  return read_reals(source, run_start(source, run, at, real), run->count, values);
}
