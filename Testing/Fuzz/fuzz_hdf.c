/* An input is a script for hdf_script.h. The file is thus valid HDF5 with any content: it is the
 * reading of VTKHDF that is tried, and not the HDF5 library. */
#include "fuzz.h"

#include "Readers/hdf_script.h"
#include "Readers/samples.h"
#include "load_check.h"

bool fuzz_accepted;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  const char *path = scratch_path("input.vtkhdf");
  hdf_script_write(path, (const char *)data, size);
  fuzz_accepted = check_load(path, size, size > strlen(SAMPLE_HDF_STEPS) * 3 / 4 && size % 3 > 0);
  return 0;
}

void fuzz_make_seeds(fuzz_seed_fn add) {
  static const char *const seeds[] = {SAMPLE_HDF, SAMPLE_HDF_SIDE_BY_SIDE, SAMPLE_HDF_STEPS};
  for (size_t s = 0; s < sizeof seeds / sizeof *seeds; ++s) {
    add(seeds[s], strlen(seeds[s]));
  }
}
