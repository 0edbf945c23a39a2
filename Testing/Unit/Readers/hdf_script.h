/* Writes a VTKHDF file from lines of words. What HDF5 refuses is left out.
 *
 *   attribute OBJECT NAME TYPE VALUE...
 *   LAYOUT PATH TYPE COLUMNS VALUE...
 *
 * LAYOUT is plain, chunked, deflated, shuffled, or hollow: 2^40 rows that are not stored. TYPE is
 * b (bytes), i (integers), d or D (little or big-endian doubles), or s or S (strings of any or of
 * one length). */
#ifndef HDF_SCRIPT_H
#define HDF_SCRIPT_H

#include <hdf5.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { SCRIPT_WORDS = 128, SCRIPT_WIDTH = 16 };

typedef struct script_values {
  hid_t stored;
  hid_t given;
  union {
    int64_t integers[SCRIPT_WORDS];
    double reals[SCRIPT_WORDS];
    const char *words[SCRIPT_WORDS];
    char texts[SCRIPT_WORDS][SCRIPT_WIDTH];
  } data;
} script_values;

static inline script_values script_parse(char type, char **words, int count) {
  const bool is_real = type == 'd' || type == 'D';
  script_values values = {0};
  if (type == 's' || type == 'S') {
    values.stored = H5Tcopy(H5T_C_S1);
    (void)H5Tset_size(values.stored, type == 's' ? H5T_VARIABLE : SCRIPT_WIDTH);
    values.given = values.stored;
  } else {
    values.stored = H5Tcopy(type == 'b'   ? H5T_STD_U8LE
                            : type == 'd' ? H5T_IEEE_F64LE
                            : type == 'D' ? H5T_IEEE_F64BE
                                          : H5T_STD_I64LE);
    values.given = is_real ? H5T_NATIVE_DOUBLE : H5T_NATIVE_INT64;
  }
  for (int i = 0; i < count; ++i) {
    if (type == 's') {
      values.data.words[i] = words[i];
    } else if (type == 'S') {
      memcpy(values.data.texts[i], words[i], strnlen(words[i], SCRIPT_WIDTH));
    } else if (is_real) {
      values.data.reals[i] = strtod(words[i], NULL);
    } else {
      values.data.integers[i] = strtoll(words[i], NULL, 10);
    }
  }
  return values;
}

static inline void script_attribute(hid_t root, char **words, int count) {
  const script_values values = script_parse(*words[3], words + 4, count - 4);
  const hid_t space = H5Screate_simple(1, &(hsize_t){count - 4}, NULL);
  const hid_t attribute = H5Acreate_by_name(root, words[1], words[2], values.stored, space,
                                            H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
  (void)H5Awrite(attribute, values.given, &values.data);
  (void)H5Aclose(attribute);
  (void)H5Sclose(space);
  (void)H5Tclose(values.stored);
}

static inline void script_dataset(hid_t root, char **words, int count) {
  const char layout = *words[0];
  const script_values values = script_parse(*words[2], words + 4, count - 4);
  const hsize_t columns = *words[3] > '1' && *words[3] <= '9' ? *words[3] - '0' : 1;
  const int rank = columns > 1 ? 2 : 1;
  const hsize_t shape[2] = {layout == 'h' ? (hsize_t)1 << 40 : (count - 4) / columns, columns};
  const hid_t links = H5Pcreate(H5P_LINK_CREATE);
  const hid_t creation = H5Pcreate(H5P_DATASET_CREATE);
  (void)H5Pset_create_intermediate_group(links, 1);
  if (layout != 'p') {
    (void)H5Pset_chunk(creation, rank, (hsize_t[]){3, columns});
  }
  if (layout == 's') {
    (void)H5Pset_shuffle(creation);
  }
  if (layout == 's' || layout == 'd') {
    (void)H5Pset_deflate(creation, 1);
  }
  const hid_t space =
      H5Screate_simple(rank, shape, layout == 'p' ? NULL : (hsize_t[]){H5S_UNLIMITED, columns});
  const hid_t dataset =
      H5Dcreate2(root, words[1], values.stored, space, links, creation, H5P_DEFAULT);
  if (layout != 'h') {
    (void)H5Dwrite(dataset, values.given, H5S_ALL, H5S_ALL, H5P_DEFAULT, &values.data);
  }
  (void)H5Dclose(dataset);
  (void)H5Sclose(space);
  (void)H5Pclose(creation);
  (void)H5Pclose(links);
  (void)H5Tclose(values.stored);
}

static inline void hdf_script_write(const char *path, const char *script, size_t size) {
  char *text = strndup(script, size);
  H5E_BEGIN_TRY {
    const hid_t file = H5Fcreate(path, H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT);
    const hid_t root = H5Gcreate2(file, "VTKHDF", H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
    for (char *rest = text, *line; (line = strsep(&rest, "\n"));) {
      char *words[SCRIPT_WORDS];
      int count = 0;
      while (line && count < SCRIPT_WORDS) {
        words[count++] = strsep(&line, " ");
      }
      if (count >= 4) {
        (*words[0] == 'a' ? script_attribute : script_dataset)(root, words, count);
      }
    }
    (void)H5Gclose(root);
    (void)H5Fclose(file);
  }
  H5E_END_TRY;
  free(text);
}

#endif
