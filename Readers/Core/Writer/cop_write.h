/* Writing a grid, from any number of ranks, as one .htg or VTKHDF file.
 *
 * Only what is visible is written: nothing under a mask or a level limit, and no ghosts. A file is
 * written under another name and renamed when it is whole. All functions are collective. */
#ifndef COP_WRITE_H
#define COP_WRITE_H

#include "Common/cop_codec.h"
#include "Common/cop_dataset.h"
#include "Parallel/cop_piece.h"

COP_BEGIN_DECLS

typedef enum cop_xml_mode { COP_XML_BINARY, COP_XML_APPENDED, COP_XML_ASCII } cop_xml_mode;

typedef struct cop_write_options {
  cop_codec codec;
  int compression_level; /* as for cop_coder */
  cop_xml_mode mode;
  bool series; /* steps go to name_0.htg, name_1.htg and so on, or all to one VTKHDF file */
} cop_write_options;

typedef struct cop_write_step {
  const cop_piece *pieces; /* this rank's; bits are bytes, and strings rows padded with zeros */
  int piece_count;
  int levels;         /* only this many; 0 for all */
  const double *time; /* NULL for none */
  /* Alike on all ranks: a column without values for each field of a piece, the field data, the
   * interface and the attributes. Rank 0's lattice serves if no rank has a tree. Names that the
   * format cannot hold are changed here, and the warning says so. */
  cop_dataset *about;
} cop_write_step;

typedef struct cop_writer cop_writer;

/* The extension tells the format. NULL on failure. */
cop_writer *cop_writer_open(cop_context *context, const char *path,
                            const cop_write_options *options);

/* Once, unless the options ask for a series. */
cop_status cop_writer_add(cop_context *context, cop_writer *writer, const cop_write_step *step);

/* Frees the writer, which may be NULL. After any failure it leaves an earlier file as it was. */
cop_status cop_writer_close(cop_context *context, cop_writer *writer);

COP_END_DECLS
#endif
