#include "ramses_output.h"
#include "scratch_folder.h"

#include "fixture.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_OCTS = 40000, STALE = -999, FOREIGN = -777 };

ramses_cell ramses_child(ramses_cell cell, int child) {
  cell.level += 1;
  for (int axis = 0; axis < 3; ++axis) {
    cell.index[axis] = 2 * cell.index[axis] + (child >> axis & 1);
  }
  return cell;
}

static double noise(int salt, ramses_cell cell) {
  uint64_t state = ((cell.index[0] * 7919 + cell.index[1]) * 7907 + cell.index[2]) * 4096 +
                   cell.level * 64 + salt;
  (void)fixture_random(&state);
  return fixture_random(&state);
}

/* Finer towards low x, so that equal shares of roots are not equal shares of cells. */
bool ramses_is_refined(const ramses_spec *spec, ramses_cell cell) {
  const bool low = cell.index[0] < (int64_t)1 << cell.level >> 1;
  return cell.level < spec->level_min ||
         (cell.level < spec->level_max &&
          noise(63, cell) < (low ? 1.6 : 0.4) / (1 << spec->dimension));
}

double ramses_value(int variable, ramses_cell cell) {
  return floor(1024 * noise(variable, cell)) / 8;
}

/* The textbook curve, by reflecting each quadrant into the first. */
static int64_t hilbert_key(int64_t side, int64_t x, int64_t y) {
  int64_t key = 0;
  for (int64_t half = side / 2; half > 0; half /= 2) {
    const bool right = x >= half;
    const bool up = y >= half;
    key += half * half * (right ? 3 - up : up);
    const int64_t u = x % half;
    const int64_t v = y % half;
    x = up ? u : right ? half - 1 - v : v;
    y = up ? v : right ? half - 1 - u : u;
  }
  return key;
}

static int64_t domain_end(const ramses_spec *spec, int cpu) {
  return ((int64_t)(cpu + 1) << spec->dimension * (spec->level_max + 1)) / spec->cpus;
}

int ramses_owner(const ramses_spec *spec, ramses_cell cell) {
  const int64_t side = (int64_t)2 << spec->level_max;
  const int64_t x = (2 * cell.index[0] + 1) << (spec->level_max - cell.level);
  const int64_t y = (2 * cell.index[1] + 1) << (spec->level_max - cell.level);
  const int64_t key = spec->dimension == 2 && spec->ordering == RAMSES_HILBERT
                          ? hilbert_key(side, x, y)
                          : x << (spec->dimension - 1) * (spec->level_max + 1);
  int cpu = 0;
  while (key >= domain_end(spec, cpu)) {
    ++cpu;
  }
  return cpu;
}

typedef struct writer {
  const ramses_spec *spec;
  FILE *file;
  int cpu;
  ramses_cell *fathers; /* of all octs, level by level */
  int father_count;
  ramses_cell *block; /* those of one domain and level */
  double *numbers;
} writer;

static void put_word(const writer *self, uint64_t word, int size) {
  for (int b = 0; b < size; ++b) {
    (void)fputc((int)(word >> 8 * (self->spec->big_endian ? size - 1 - b : b) & 0xff), self->file);
  }
}

/* A record of self->numbers: 'i'ntegers, 'l'ong integers, 'r'eals or 'c'haracters. */
static void put_numbers(const writer *self, char type, int count) {
  const int real = self->spec->single_precision ? 4 : 8;
  const int size = type == 'r' ? real : type == 'c' ? 1 : type == 'l' && self->spec->wide ? 8 : 4;
  put_word(self, count * size, self->spec->wide ? 8 : 4);
  for (int i = 0; i < count; ++i) {
    uint64_t word = (uint64_t)(int64_t)self->numbers[i];
    if (type == 'r' && size == 8) {
      memcpy(&word, &self->numbers[i], 8);
    } else if (type == 'r') {
      uint32_t bits = 0;
      memcpy(&bits, &(float){(float)self->numbers[i]}, 4);
      word = bits;
    }
    put_word(self, word, size);
  }
  put_word(self, count * size, self->spec->wide ? 8 : 4);
}

static void put_same(const writer *self, char type, int count, double value) {
  for (int i = 0; i < count; ++i) {
    self->numbers[i] = value;
  }
  put_numbers(self, type, count);
}

static int domain_count(const ramses_spec *spec) {
  return spec->cpus + (spec->boundaries ? 2 : 0);
}

/* Fills self->block. A file has copies of some octs of other CPUs; the first boundary has some too.
 */
static int list_block(const writer *self, int level, int domain) {
  int count = 0;
  for (int f = self->father_count - 1; f >= 0; --f) {
    const ramses_cell father = self->fathers[f];
    if (father.level + 1 == level && (domain == self->cpu || f % 3 == 0) &&
        (domain == self->spec->cpus || ramses_owner(self->spec, father) == domain)) {
      self->block[count++] = father;
    }
  }
  return count;
}

static void put_table(const writer *self, int first_domain, int domains) {
  const int levels = self->spec->level_max;
  put_same(self, 'i', domains * levels, 1);
  put_same(self, 'i', domains * levels, 1);
  for (int i = 0; i < domains * levels; ++i) {
    self->numbers[i] = list_block(self, i / domains + 1, first_domain + i % domains);
  }
  put_numbers(self, 'i', domains * levels);
}

static const char *ordering_name(const ramses_spec *spec) {
  return (const char *[]){"hilbert", "planar", "bisection"}[spec->ordering];
}

static void put_amr_header(const writer *self) {
  const ramses_spec *spec = self->spec;
  const int levels = spec->level_max;
  put_same(self, 'i', 1, spec->cpus);
  put_same(self, 'i', 1, spec->dimension);
  self->numbers[0] = spec->boundaries ? 3 : 1;
  self->numbers[1] = self->numbers[2] = 1;
  put_numbers(self, 'i', 3);
  put_same(self, 'i', 1, levels);
  put_same(self, 'i', 1, MOST_OCTS);
  put_same(self, 'i', 1, domain_count(spec) - spec->cpus);
  put_same(self, 'i', 1, self->father_count);
  put_same(self, 'r', 1, RAMSES_BOX_LENGTH);
  const int counts[] = {3, 2, 2, 1, levels, levels, 2, 3, 7, 5, 1};
  for (int r = 0; r < 11; ++r) {
    put_same(self, r == 0 || r == 6 ? 'i' : 'r', counts[r], 2);
  }
  put_table(self, 0, spec->cpus);
  memset(self->numbers, 0, sizeof(double) * 10 * levels);
  for (int f = 0; f < self->father_count; ++f) {
    self->numbers[10 * self->fathers[f].level] += 1;
  }
  put_numbers(self, 'l', 10 * levels);
  if (spec->boundaries) {
    put_table(self, spec->cpus, 2);
  }
  put_same(self, 'i', 5, 0);
  for (size_t i = 0; i < 128; ++i) {
    self->numbers[i] = i < strlen(ordering_name(spec)) ? ordering_name(spec)[i] : ' ';
  }
  put_numbers(self, 'c', 128);
  for (int r = 0; r < (spec->ordering == RAMSES_BISECTION ? 5 : 1); ++r) {
    put_same(self, 'r', spec->cpus + 1, 0);
  }
  for (int r = 0; r < 3; ++r) {
    put_same(self, 'i', spec->boundaries ? 3 : 1, 1);
  }
}

static void put_octs(const writer *self, int domain, int count) {
  const ramses_spec *spec = self->spec;
  const int children = 1 << spec->dimension;
  for (int r = 0; r < 3; ++r) {
    put_same(self, 'i', count, 5);
  }
  for (int axis = 0; axis < spec->dimension; ++axis) {
    for (int i = 0; i < count; ++i) {
      self->numbers[i] = ldexp((double)self->block[i].index[axis] + 0.5, -self->block[i].level) +
                         (spec->boundaries && axis == 0 && domain < spec->cpus);
    }
    put_numbers(self, 'r', count);
  }
  for (int r = 0; r < 1 + 2 * spec->dimension; ++r) {
    put_same(self, 'i', count, 5);
  }
  for (int child = 0; child < children; ++child) {
    for (int i = 0; i < count; ++i) {
      self->numbers[i] = 9 * ramses_is_refined(spec, ramses_child(self->block[i], child));
    }
    put_numbers(self, 'i', count);
  }
  for (int r = 0; r < 2 * children; ++r) {
    put_same(self, 'i', count, 1);
  }
}

static void put_values(const writer *self, bool gravity, int level, int domain, int count) {
  const ramses_spec *spec = self->spec;
  const int variables = gravity ? spec->gravity : spec->hydro;
  const bool stale = level < spec->level_min && (gravity || spec->level_min == spec->level_max);
  put_same(self, 'i', 1, level);
  put_same(self, 'i', 1, count);
  for (int r = 0; count > 0 && r < variables << spec->dimension; ++r) {
    for (int i = 0; i < count; ++i) {
      const ramses_cell cell = ramses_child(self->block[i], r / variables);
      const double value = ramses_value(r % variables + (gravity ? spec->hydro : 0), cell);
      self->numbers[i] = domain != self->cpu ? FOREIGN : stale ? STALE : value;
    }
    put_numbers(self, 'r', count);
  }
}

static void put_source_header(const writer *self, bool gravity) {
  const ramses_spec *spec = self->spec;
  put_same(self, 'i', 1, spec->cpus);
  put_same(self, 'i', 1, gravity ? spec->gravity - spec->old_gravity : spec->hydro);
  if (!gravity) {
    put_same(self, 'i', 1, spec->dimension);
  }
  put_same(self, 'i', 1, spec->level_max);
  put_same(self, 'i', 1, domain_count(spec) - spec->cpus);
  if (!gravity) {
    put_same(self, 'r', 1, 1.5);
  }
}

static FILE *create(const char *folder, const char *name) {
  char path[4096];
  (void)snprintf(path, sizeof path, "%s/%s", folder, name);
  FILE *file = fopen(path, "wb");
  if (!file) {
    abort();
  }
  return file;
}

static void write_file(writer *self, const char *folder, const char *kind) {
  char name[64];
  (void)snprintf(name, sizeof name, "%s_00007.out%05d", kind, self->cpu + 1);
  self->file = create(folder, name);
  if (*kind == 'a') {
    put_amr_header(self);
  } else {
    put_source_header(self, *kind == 'g');
  }
  for (int level = 1; level <= self->spec->level_max; ++level) {
    for (int domain = 0; domain < domain_count(self->spec); ++domain) {
      const int count = list_block(self, level, domain);
      if (*kind != 'a') {
        put_values(self, *kind == 'g', level, domain, count);
      } else if (count > 0) {
        put_octs(self, domain, count);
      }
    }
  }
  (void)fclose(self->file);
}

static void write_info(const ramses_spec *spec, const char *folder) {
  FILE *file = create(folder, "info_00007.txt");
  (void)fprintf(file,
                "ncpu        =%11d\nndim        =%11d\nlevelmin    =%11d\nlevelmax    =%11d\n\n"
                "boxlen      =  0.400000000000000E+01\ntime        =  0.250000000000000E+00\n"
                "unit_l      =  0.300000000000000E+22\nunit_d      =  0.500000000000000-100\n"
                "unit_t      =  0.100000000000000D+01\n\nordering type=%s\n"
                "   DOMAIN   ind_min                 ind_max\n",
                spec->cpus, spec->dimension, spec->level_min, spec->level_max, ordering_name(spec));
  for (int cpu = 0; cpu < spec->cpus; ++cpu) {
    (void)fprintf(file, "%8d %23.15E %23.15E\n", cpu + 1,
                  cpu > 0 ? (double)domain_end(spec, cpu - 1) : 0, (double)domain_end(spec, cpu));
  }
  (void)fclose(file);
}

void ramses_write(const ramses_spec *spec, const char *folder) {
  writer self = {.spec = spec,
                 .fathers = fixture_alloc(MOST_OCTS, sizeof(ramses_cell)),
                 .father_count = 1,
                 .block = fixture_alloc(MOST_OCTS, sizeof(ramses_cell)),
                 .numbers = fixture_alloc(MOST_OCTS, sizeof(double))};
  for (int f = 0; f < self.father_count; ++f) {
    for (int child = 0; child < 1 << spec->dimension; ++child) {
      const ramses_cell cell = ramses_child(self.fathers[f], child);
      if (ramses_is_refined(spec, cell) && self.father_count < MOST_OCTS) {
        self.fathers[self.father_count++] = cell;
      }
    }
  }
  write_info(spec, folder);
  for (; self.cpu < spec->cpus; ++self.cpu) {
    write_file(&self, folder, "amr");
    if (spec->hydro) {
      write_file(&self, folder, "hydro");
    }
    if (spec->gravity) {
      write_file(&self, folder, "grav");
    }
  }
  free(self.fathers);
  free(self.block);
  free(self.numbers);
}

void ramses_enter(const ramses_spec *spec) {
  scratch_enter();
  ramses_write(spec, ".");
}
