#include "Writer/cop_write.h"

#include "Grid/cop_comm.h"
#include "Grid/cop_memory.h"
#include "Writer/cop_write_formats.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct cop_writer {
  cop_write_options options;
  char given[PATH_MAX];
  char path[PATH_MAX + 16]; /* of the file being written */
  int steps;
  cop_temp temp;
  cop_hdf_output *hdf;
};

static const char *extension_of(const char *path) {
  const char *dot = strrchr(path, '.');
  return dot && !strchr(dot, '/') ? dot : "";
}

static bool is_hdf(const char *path) {
  const char *extension = extension_of(path);
  return strcasecmp(extension, ".vtkhdf") == 0 || strcasecmp(extension, ".hdf") == 0 ||
         strcasecmp(extension, ".hdf5") == 0 || strcasecmp(extension, ".h5") == 0;
}

static bool check_options(cop_context *context, const char *path,
                          const cop_write_options *options) {
  if (strlen(path) >= PATH_MAX) {
    cop_fail(context, COP_BAD_INPUT, "The path is too long.");
  } else if (!is_hdf(path) && strcasecmp(extension_of(path), ".htg") != 0) {
    cop_fail(context, COP_BAD_INPUT,
             "The name must end in .htg or .vtkhdf, which tells the format.");
  } else if ((unsigned)options->codec > COP_CODEC_LZMA || (unsigned)options->mode > COP_XML_ASCII) {
    cop_fail(context, COP_BAD_INPUT, "There is no such compressor or data mode.");
  } else if (options->compression_level < 0 || options->compression_level > 9) {
    cop_fail(context, COP_BAD_INPUT, "The compression level is %d; it must be 1 to 9.",
             options->compression_level);
  } else if (is_hdf(path) && !COP_HAS_HDF5) {
    cop_fail(context, COP_BAD_INPUT, "This build of Coppice has no HDF5; write .htg instead.");
  } else if (is_hdf(path) && options->codec > COP_CODEC_ZLIB) {
    cop_fail(context, COP_BAD_INPUT, "VTKHDF files are compressed with zlib or not at all.");
  }
  return cop_ok(context);
}

/* Names the file in a failure that is new. */
static cop_status blame(cop_context *context, bool was_ok, const char *path) {
  if (!cop_agree(context) && was_ok && context->status != COP_CANCELLED) {
    char cause[COP_MESSAGE_SIZE];
    memcpy(cause, context->message, sizeof cause);
    (void)snprintf(context->message, sizeof context->message, "Cannot write '%.500s': %.500s", path,
                   cause);
  }
  return context->status;
}

cop_writer *cop_writer_open(cop_context *context, const char *path,
                            const cop_write_options *options) {
  const bool was_ok = cop_ok(context);
  cop_writer *writer =
      check_options(context, path, options) ? cop_alloc_zeroed(context, 1, sizeof *writer) : NULL;
  if (writer) {
    writer->options = *options;
    (void)snprintf(writer->given, sizeof writer->given, "%s", path);
    (void)snprintf(writer->path, sizeof writer->path, "%s", path);
  }
#if COP_HAS_HDF5
  if (writer && is_hdf(path) && cop_temp_open(context, path, false, &writer->temp)) {
    writer->hdf = cop_hdf_output_open(context, &writer->temp);
  }
#endif
  if (blame(context, was_ok, path) != COP_OK) {
    (void)cop_writer_close(context, writer);
    return NULL;
  }
  return writer;
}

static void add_xml(cop_write_job *job, cop_writer *writer) {
  if (cop_temp_open(job->context, writer->path, true, &writer->temp)) {
    cop_write_xml(job, &writer->temp);
  }
  if (writer->options.series) {
    (void)cop_temp_finish(job->context, &writer->temp);
  }
}

static void check_step(cop_context *context, const cop_writer *writer, const cop_write_step *step) {
  if (writer->steps > 0 && !writer->options.series) {
    cop_fail(context, COP_BAD_INPUT, "Only a series has several steps.");
  }
  if (step->levels < 0) {
    cop_fail(context, COP_BAD_INPUT, "The depth is %d; it must be -1, for all levels, or more.",
             step->levels - 1);
  }
  for (int p = 0; p < step->piece_count; ++p) {
    if (step->pieces[p].field_count != step->about->cells.count) {
      cop_fail(context, COP_BAD_INPUT, "A piece has other arrays than are described.");
    }
  }
}

static int64_t bytes_per_cell(const cop_columns *cells) {
  int64_t bytes = 1;
  for (int64_t a = 0; a < cells->count; ++a) {
    bytes += (int64_t)cop_type_size(cells->items[a].type) * cells->items[a].components;
  }
  return bytes;
}

cop_status cop_writer_add(cop_context *context, cop_writer *writer, const cop_write_step *step) {
  if (!writer || !cop_agree(context)) {
    return context->status;
  }
  if (writer->options.series && !writer->hdf) {
    const char *extension = extension_of(writer->given);
    (void)snprintf(writer->path, sizeof writer->path, "%.*s_%d%.4s",
                   (int)(extension - writer->given), writer->given, writer->steps, extension);
  }
  check_step(context, writer, step);
  cop_write_mend_names(context, step->about, writer->hdf);
  cop_write_job job = {.context = context, .options = &writer->options, .step = step};
  if (cop_cut_make(context, step, &job.cut)) {
    job.progress = cop_progress_begin(context, job.cut.cells * bytes_per_cell(&step->about->cells));
    if (!writer->hdf) {
      add_xml(&job, writer);
    }
#if COP_HAS_HDF5
    if (writer->hdf) {
      cop_hdf_output_add(&job, writer->hdf);
    }
#endif
  }
  cop_cut_free(&job.cut);
  writer->steps += 1;
  return blame(context, true, writer->path);
}

cop_status cop_writer_close(cop_context *context, cop_writer *writer) {
  const bool was_ok = cop_agree(context);
  if (!writer) {
    return context->status;
  }
  if (writer->steps == 0) {
    cop_fail(context, COP_BAD_INPUT, "There is no step to write.");
  }
#if COP_HAS_HDF5
  if (writer->hdf) {
    cop_hdf_output_close(context, writer->hdf);
  }
#endif
  (void)cop_temp_finish(context, &writer->temp);
  (void)blame(context, was_ok, writer->path);
  free(writer);
  return context->status;
}
