/* An input is a .htg or .phtg file. It is read alone, or as one of two pieces. */
#include "fuzz.h"

#include "Readers/samples.h"
#include "load_check.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static bool has_others;
  if (!has_others) {
    static const char list[] = SAMPLE_LIST("input.htg", "piece.htg");
    (void)fuzz_write("piece.htg", SAMPLE_2, strlen(SAMPLE_2));
    (void)fuzz_write("list.phtg", list, strlen(list));
    has_others = true;
  }
  const char *path = fuzz_write("input.htg", data, size);
  check_load(size % 7 == 0 ? fuzz_path("list.phtg") : path, size, 0);
  return 0;
}

/* Seeds/xml has the binary forms, as VTK writes them. */
void fuzz_make_seeds(fuzz_seed_fn add) {
  static const char *const seeds[] = {SAMPLE_0, SAMPLE_1, SAMPLE_2,
                                      SAMPLE_LIST("piece.htg", "./piece.htg")};
  for (size_t s = 0; s < sizeof seeds / sizeof *seeds; ++s) {
    add(seeds[s], strlen(seeds[s]));
  }
}
