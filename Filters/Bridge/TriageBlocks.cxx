#include "Bridge/TriageBlocks.h"

#include "Bridge/DataSetParts.h"
#include "Bridge/Owned.h"
#include "Bridge/Tables.h"

#include <vtkCellArray.h>
#include <vtkFloatArray.h>
#include <vtkPartitionedDataSet.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <memory>

namespace coppice {
namespace {

vtkSmartPointer<vtkDataSet> MeshOf(const RegularLattice &lattice, cop_triage_block &block,
                                   int dimension) {
  for (int64_t p = 0; p < block.points.count; ++p) {
    lattice.ToWorld(static_cast<double *>(block.points.data) + 3 * p);
  }
  vtkNew<vtkUnsignedCharArray> types;
  uint8_t *type = types->WritePointer(0, block.offsets.count - 1);
  const auto *offsets = static_cast<const int64_t *>(block.offsets.data);
  for (int64_t cell = 0; cell + 1 < block.offsets.count; ++cell) {
    const int64_t size = offsets[cell + 1] - offsets[cell];
    constexpr uint8_t bySize[] = {0,           VTK_VERTEX, VTK_LINE, VTK_TRIANGLE,  VTK_TETRA,
                                  VTK_PYRAMID, 0,          0,        VTK_HEXAHEDRON};
    type[cell] = size == 4 && dimension == 2 ? uint8_t{VTK_QUAD} : bySize[size];
  }
  vtkNew<vtkPoints> points;
  points->SetData(AdoptNumbers(block.points));
  vtkNew<vtkCellArray> cells;
  cells->SetData(AdoptNumbers(block.offsets), AdoptNumbers(block.connectivity));
  auto mesh = vtkSmartPointer<vtkUnstructuredGrid>::New();
  mesh->SetPoints(points);
  mesh->SetCells(types, cells);
  return mesh;
}

// `get(cell)` gives its score.
template <typename Get>
void AddScores(vtkDataSet *data, const std::string &name, Get get) {
  if (name.empty()) {
    return;
  }
  const vtkIdType count = data->GetNumberOfCells();
  vtkNew<vtkFloatArray> scores;
  scores->SetName(name.c_str());
  if (!scores->SetNumberOfValues(count)) {
    throw std::bad_alloc();
  }
  float *values = scores->GetPointer(0);
  for (vtkIdType cell = 0; cell < count; ++cell) {
    values[cell] = static_cast<float>(get(cell));
  }
  AttributesOf(data, true)->AddArray(scores);
}

vtkSmartPointer<vtkDataSet> Adopt(const RegularPieces &pieces, cop_triage_block &block,
                                  bool reduced, int dimension) {
  auto data = block.points.data ? MeshOf(pieces.Lattice(), block, dimension)
                                : pieces.Lattice().Shape(block.extent, reduced);
  pieces.Arrays(false).Adopt(block.point_arrays, data);
  pieces.Arrays(true).Adopt(block.cell_arrays, data);
  return data;
}

// Null if this rank has no reduced block.
vtkSmartPointer<vtkDataSet> Merge(Job &job, const RegularPieces &pieces,
                                  const cop_triage_blocks &blocks, const std::string &scores) {
  const cop_triage_domain domain = pieces.Domain();
  cop_triage_block merged;
  Array rows;
  const auto release = [&](cop_triage_block *block) { cop_triage_block_free(&blocks, block); };
  const std::unique_ptr<cop_triage_block, decltype(release)> owner(&merged, release);
  if (cop_triage_merge(job.Context(), &domain, &blocks, &merged, &rows) != COP_OK ||
      rows.count == 0) {
    return nullptr;
  }
  auto mesh = Adopt(pieces, merged, true, blocks.dimension);
  AddScores(mesh, scores, [&](vtkIdType cell) {
    return blocks.table.rows[static_cast<const int64_t *>(rows.data)[cell]].score;
  });
  return mesh;
}

} // namespace

void AdoptBlocks(Job &job, const RegularPieces &pieces, cop_triage_blocks &blocks,
                 const BlockLayout &layout, vtkPartitionedDataSet *output) {
  const auto add = [&](vtkDataSet *block) {
    AttributesOf(block, layout.OnCells)->SetActiveScalars(layout.Scalars.c_str());
    output->SetPartition(output->GetNumberOfPartitions(), block);
  };
  if (const auto merged =
          layout.MergeReduced ? Merge(job, pieces, blocks, layout.Scores) : nullptr) {
    add(merged);
  }
  for (cop_triage_block *item = blocks.items; item != blocks.items + blocks.count; ++item) {
    const cop_triage_row &row = blocks.table.rows[item->row];
    if (!row.reduced || !layout.MergeReduced) {
      const auto block = Adopt(pieces, *item, row.reduced, blocks.dimension);
      AddFigure(block, "BlockId", row.id);
      AddFigure(block, "Score", row.score);
      AddFigure(block, "Reduced", row.reduced);
      AddScores(block, layout.Scores, [&](vtkIdType) { return row.score; });
      add(block);
    }
  }
}

} // namespace coppice
