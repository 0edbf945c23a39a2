/* An input is a byte of options, and then the files of an output with a separator after each. */
#include "fuzz.h"

#include "Grid/cop_descend.h"
#include "RAMSES/cop_ramses.h"
#include "ramses_output.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char separator[] = "<==>";
static const char *const names[] = {"info_00007.txt",       "hydro_file_descriptor.txt",
                                    "amr_00007.out00001",   "hydro_00007.out00001",
                                    "grav_00007.out00001",  "amr_00007.out00002",
                                    "hydro_00007.out00002", "grav_00007.out00002"};

enum { FILE_COUNT = sizeof names / sizeof *names, SEPARATOR_SIZE = sizeof separator - 1 };

static void write_files(const uint8_t *data, const uint8_t *end) {
  for (int f = 0; f < FILE_COUNT; ++f) {
    const uint8_t *stop = data;
    while ((stop = memchr(stop, *separator, end - stop)) && end - stop >= SEPARATOR_SIZE &&
           memcmp(stop, separator, SEPARATOR_SIZE) != 0) {
      ++stop;
    }
    stop = stop && end - stop >= SEPARATOR_SIZE ? stop : end;
    if (stop > data) {
      scratch_write(scratch_path(names[f]), data, stop - data);
    } else {
      (void)unlink(scratch_path(names[f]));
    }
    data = stop < end ? stop + SEPARATOR_SIZE : end;
  }
}

static bool visit_all(void *user, const cop_geometry *geometry, const cop_node *node) {
  (void)user, (void)geometry, (void)node;
  return true;
}

/* A failure names a file, and a success is a grid that filters can walk. */
static void check(cop_context *context, const cop_dataset *dataset) {
  const cop_grid *grid = &dataset->forest.grid;
  if (context->status == COP_NO_MEMORY ||
      (cop_ok(context)
           ? cop_grid_check(context, grid) || cop_descend(context, grid, visit_all, NULL)
           : !strstr(context->message, scratch_path("")))) {
    abort();
  }
}

bool fuzz_accepted;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (size == 0) {
    return 0;
  }
  write_files(data + 1, data + size);
  const double box[6] = {0.5, 2.2, 0, 1.3, 0, 3};
  const cop_read_options options = {.levels = data[0] & 3,
                                    .box = data[0] & 4 ? box : NULL,
                                    .pieces = data[0] & 8 ? 2 : 1,
                                    .piece = (data[0] & 24) == 24};
  const int root_level = data[0] >> 5 & 3;
  cop_context context = {.threads = 1};
  cop_file_summary summary;
  (void)cop_ramses_summarize(&context, scratch_path(names[0]), root_level, false, &summary);
  cop_file_summary_free(&summary);
  context = (cop_context){.threads = 1};
  cop_dataset dataset;
  (void)cop_ramses_read(&context, scratch_path(names[0]), root_level, &options, &dataset);
  check(&context, &dataset);
  fuzz_accepted = cop_ok(&context);
  cop_dataset_free(&dataset);
  return 0;
}

static void add_seed(fuzz_seed_fn add, const ramses_spec *spec, const char *descriptor,
                     uint8_t options) {
  write_files(&options, &options);
  ramses_write(spec, scratch_path(""));
  scratch_text(scratch_path(names[1]), descriptor);
  static uint8_t seed[1 << 16];
  size_t size = 1;
  seed[0] = options;
  for (int f = 0; f < FILE_COUNT; ++f) {
    size_t length = 0;
    const char *path = scratch_path(names[f]);
    char *bytes = access(path, F_OK) == 0 ? scratch_read(path, &length) : NULL;
    if (bytes && size + length + SEPARATOR_SIZE <= sizeof seed) {
      memcpy(seed + size, bytes, length);
      memcpy(seed + size + length, separator, SEPARATOR_SIZE);
      size += length + SEPARATOR_SIZE;
    }
    free(bytes);
  }
  add(seed, size);
}

void fuzz_make_seeds(fuzz_seed_fn add) {
  add_seed(add, &(ramses_spec){1, 2, 2, 5, .hydro = 3, .gravity = 2, .boundaries = true},
           "# version:  1\n 1, density, d\n 2, velocity_x, d\n 3, pressure, d\n", 0);
  add_seed(add, &(ramses_spec){2, 2, 2, 3, .hydro = 2, .gravity = 3, .big_endian = true},
           "nvar = 2\nvariable #  1: B_x_left\nvariable #  2: B_y_left\n", 32 + 24 + 4);
  add_seed(add, &(ramses_spec){2, 1, 3, 3, .hydro = 1, .gravity = 3, .old_gravity = true}, "#", 33);
  add_seed(
      add,
      &(ramses_spec){3, 1, 1, 3, RAMSES_BISECTION, 5, 4, .wide = true, .single_precision = true},
      "#", 4);
}
