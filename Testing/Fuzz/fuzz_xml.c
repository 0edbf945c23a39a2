/* An input is a .htg or .phtg file. It is read alone, and at times as one of two pieces. */
#include "fuzz.h"

#include "Readers/samples.h"
#include "load_check.h"

bool fuzz_accepted;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static bool has_others;
  if (!has_others) {
    static const char list[] = SAMPLE_LIST("input.htg", "piece.htg");
    scratch_text(scratch_path("piece.htg"), SAMPLE_2);
    scratch_text(scratch_path("list.phtg"), list);
    has_others = true;
  }
  const char *path = scratch_write(scratch_path("input.htg"), data, size);
  fuzz_accepted = check_load(path, size, 0);
  if (size % 7 == 0) {
    (void)check_load(scratch_path("list.phtg"), size, 0);
  }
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
