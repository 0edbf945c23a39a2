/* Sending each patch to the rank that owns its root. Patches that stay are not copied. */
#include "AMR/cop_amr_job.h"
#include "Grid/cop_curve.h"
#include "Grid/cop_memory.h"
#include "Parallel/cop_balance.h"

#include <stdlib.h>
#include <string.h>

/* Starts a letter. The patches follow, then each field's values, then the flags if it has any. */
typedef struct label {
  int64_t patches;
  int64_t samples;
  int64_t flagged;
} label;

typedef struct consignment {
  label whole;
  label packed; /* so far */
  char *letter;
} consignment;

/* Where a field's values start. The flags count as the field after the last. */
static int64_t offset_of(const cop_amr_job *job, const label *whole, int field) {
  int64_t offset = (int64_t)(sizeof(label) + whole->patches * sizeof(cop_amr_patch));
  for (int f = 0; f < field; ++f) {
    offset += whole->samples * (int64_t)job->sizes[f];
  }
  return offset;
}

/* Collective. Several ranks may have a load for one root, and those add up. */
static bool balance(const cop_amr_job *job, cop_cuts *cuts) {
  cop_load *loads = cop_alloc(job->context, job->patch_count, sizeof *loads);
  int64_t count = 0;
  for (int64_t p = 0; loads && p < job->patch_count; ++p) {
    const cop_amr_patch *patch = &job->patches[p];
    if (p == 0 || patch->root != patch[-1].root) {
      loads[count++] = (cop_load){cop_curve_position(&job->geometry, patch->root), 0};
    }
    loads[count - 1].weight += cop_amr_patch_cells(patch);
  }
  const int64_t roots = cop_lattice_root_count(&job->geometry.lattice);
  (void)cop_balance(job->context, loads, count, roots, cuts);
  free(loads);
  return cop_ok(job->context);
}

/* Sets the owner of each patch, and counts what goes to each rank. */
static void address(const cop_amr_job *job, const cop_cuts *cuts, int *owners, consignment *to) {
  for (int64_t p = 0; p < job->patch_count; ++p) {
    const cop_amr_patch *patch = &job->patches[p];
    owners[p] =
        p > 0 && patch->root == patch[-1].root
            ? owners[p - 1]
            : cop_cuts_rank(job->context, cuts, cop_curve_position(&job->geometry, patch->root));
    label *whole = &to[owners[p]].whole;
    whole->patches += 1;
    whole->samples += cop_amr_patch_cells(patch);
    whole->flagged |= job->flags[patch->first >> COP_SAMPLE_BITS] != NULL;
  }
}

static void open_letters(cop_amr_job *job, consignment *to) {
  for (int rank = 0; rank < cop_rank_count(job->context); ++rank) {
    const label *whole = &to[rank].whole;
    cop_letter *letter = whole->patches > 0 && rank != cop_rank(job->context)
                             ? cop_mail_to(job->context, &job->mail, rank)
                             : NULL;
    const int64_t size =
        offset_of(job, whole, job->options.field_count) + whole->flagged * whole->samples;
    to[rank].letter = letter ? cop_letter_write(job->context, letter, NULL, size) : NULL;
    if (to[rank].letter) {
      memcpy(to[rank].letter, whole, sizeof *whole);
    }
  }
}

/* Packs a patch's items of `size` bytes, the first of which is at `from`. */
static void pack_items(const cop_amr_patch *patch, const char *from, int64_t size, char *to) {
  const int run = patch->step[0] == 1 ? patch->size[0] : 1;
  for (int k = 0; k < patch->size[2]; ++k) {
    for (int j = 0; j < patch->size[1]; ++j) {
      for (int i = 0; i < patch->size[0]; i += run, to += run * size) {
        memcpy(to, from + (i * patch->step[0] + j * patch->step[1] + k * patch->step[2]) * size,
               run * size);
      }
    }
  }
}

static void pack(const cop_amr_job *job, const cop_amr_patch *patch, consignment *to) {
  const int64_t first = to->packed.samples;
  char *array = to->letter + offset_of(job, &to->whole, 0);
  for (int f = 0; f < job->options.field_count; ++f) {
    const int64_t size = (int64_t)job->sizes[f];
    pack_items(patch, cop_sample_values(job, patch->first, f), size, array + first * size);
    array += to->whole.samples * size;
  }
  const uint8_t *flags = job->flags[patch->first >> COP_SAMPLE_BITS];
  if (flags) {
    pack_items(patch, (const char *)flags + cop_sample_number(patch->first), 1, array + first);
  } else if (to->whole.flagged) {
    memset(array + first, 0, cop_amr_patch_cells(patch));
  }
  cop_amr_patch *sent = (cop_amr_patch *)(to->letter + sizeof(label)) + to->packed.patches++;
  *sent = *patch;
  sent->first = first;
  sent->step[0] = 1;
  sent->step[1] = patch->size[0];
  sent->step[2] = (int64_t)patch->size[0] * patch->size[1];
  to->packed.samples += cop_amr_patch_cells(patch);
}

/* Makes a letter a source, and adds its patches. */
static void receive(cop_amr_job *job, const char *letter, int64_t source) {
  const label *whole = (const label *)letter;
  const int fields = job->options.field_count;
  for (int f = 0; f < fields; ++f) {
    job->values[source * fields + f] = letter + offset_of(job, whole, f);
  }
  if (whole->flagged) {
    job->flags[source] = (const uint8_t *)letter + offset_of(job, whole, fields);
  }
  if (cop_reserve(job->context, &job->patches, &job->patch_capacity,
                  job->patch_count + whole->patches, sizeof(cop_amr_patch))) {
    for (int64_t p = 0; p < whole->patches; ++p) {
      cop_amr_patch *patch = &job->patches[job->patch_count++];
      *patch = ((const cop_amr_patch *)(whole + 1))[p];
      patch->first += source << COP_SAMPLE_BITS;
    }
  }
}

void cop_amr_move(cop_amr_job *job) {
  cop_context *context = job->context;
  cop_cuts cuts = {0};
  int *owners = cop_alloc(context, job->patch_count, sizeof *owners);
  consignment *to = cop_alloc_zeroed(context, cop_rank_count(context), sizeof *to);
  if (owners && to && balance(job, &cuts)) {
    address(job, &cuts, owners, to);
    open_letters(job, to);
    int64_t kept = 0;
    for (int64_t p = 0; p < job->patch_count && cop_ok(context); ++p) {
      if (to[owners[p]].letter) {
        pack(job, &job->patches[p], &to[owners[p]]);
      } else {
        job->patches[kept++] = job->patches[p];
      }
    }
    job->patch_count = kept;
  }
  free(cuts.starts);
  free(owners);
  free(to);
  (void)cop_exchange(context, &job->mail);
  for (int64_t l = 0; l < job->mail.count; ++l) {
    receive(job, job->mail.letters[l].data, job->part_count + l);
  }
  cop_amr_sort(job);
}
