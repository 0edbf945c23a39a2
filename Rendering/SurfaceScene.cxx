#include "SurfaceScene.h"

#include <vtkCellData.h>
#include <vtkCompositeDataDisplayAttributes.h>
#include <vtkDataObjectTreeRange.h>
#include <vtkHyperTreeGrid.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkUnsignedIntArray.h>

#include <algorithm>

namespace coppice {
namespace {

constexpr std::array<double, 6> NoBounds{INFINITY,  -INFINITY, INFINITY,
                                         -INFINITY, INFINITY,  -INFINITY};

unsigned int *AddNumbers(vtkFieldData *data, const char *name, int64_t count) {
  vtkNew<vtkUnsignedIntArray> array;
  array->SetName(name);
  array->SetNumberOfValues(count);
  data->AddArray(array);
  return array->GetPointer(0);
}

} // namespace

SurfaceScene::SurfaceScene(Job &job, vtkDataObject *input)
    : Shared(ShareData(input)), Rank(cop_rank(job.Context())) {
  const Blocks blocks(job, this->Shared);
  for (Spread &spread : Spread::FindAll(job, blocks, Every, [](auto *) { return false; })) {
    SurfaceInput &grid = this->Grids.emplace_back(job, std::move(spread));
    for (size_t p = 0; job.Ok() && p < grid.Grid().Pieces().size(); ++p) {
      Part &part = this->Parts.emplace_back();
      part.Grid = &grid;
      part.Piece = p;
      part.Block = blocks.All()[grid.Grid().Positions()[p]].Input;
      part.Bounds = NoBounds;
      grid.Digest(job, p, false, nullptr, 0);
      cop_digest_bounds(job.Context(), grid.Pieces()[p].grid, grid.Pieces()[p].digest,
                        part.Bounds.data());
    }
  }
}

void SurfaceScene::Select(vtkCompositeDataDisplayAttributes *attributes) {
  unsigned int flatIndex = 0;
  this->Select(attributes, this->Shared, true, flatIndex);
}

void SurfaceScene::Select(vtkCompositeDataDisplayAttributes *attributes, vtkDataObject *node,
                          bool visible, unsigned int &flatIndex) {
  visible = attributes->HasBlockVisibility(node) ? attributes->GetBlockVisibility(node) : visible;
  for (Part &part : this->Parts) {
    if (part.Block == node) {
      part.Visible = visible;
      part.FlatIndex = flatIndex;
    }
  }
  ++flatIndex;
  if (auto *tree = vtkDataObjectTree::SafeDownCast(node)) {
    for (vtkDataObject *child : vtk::Range(tree, vtk::DataObjectTreeOptions::None)) {
      this->Select(attributes, child, visible, flatIndex);
    }
  }
}

std::array<double, 6> SurfaceScene::Bounds() const {
  std::array<double, 6> bounds = NoBounds;
  for (const Part &part : this->Parts) {
    for (size_t i = 0; part.Visible && i < 6; i += 2) {
      bounds[i] = std::min(bounds[i], part.Bounds[i]);
      bounds[i + 1] = std::max(bounds[i + 1], part.Bounds[i + 1]);
    }
  }
  return bounds;
}

void SurfaceScene::Color(Job &job, const SurfaceColoring &coloring) {
  if (this->Coloring == coloring) {
    return;
  }
  this->Coloring.reset();
  for (Part &part : this->Parts) {
    cop_shown_free(&part.Shown);
    part.Shown.coarse = static_cast<cop_coarse_value>(coloring.Coarse);
    part.Values.reset();
    part.Array = coloring.Array.empty()
                     ? nullptr
                     : part.Block->GetCellData()->GetAbstractArray(coloring.Array.c_str());
    const cop_field *field =
        part.Array && IsViewable(part.Array) ? &part.Values.emplace(part.Array).Field() : nullptr;
    part.Grid->Digest(job, part.Piece, true, field, field ? 1 : 0);
    part.Blended = field && coloring.Amounts && !field->categorical;
    if (part.Blended) {
      const cop_face_piece &piece = part.Grid->Pieces()[part.Piece];
      const cop_scalar scalar{*field, std::min(coloring.Component, field->components - 1)};
      cop_shown_create(job.Context(), piece.grid, piece.digest, &scalar, part.Shown.coarse,
                       &part.Shown);
    }
  }
  if (job.Ok()) {
    this->Coloring = coloring;
  }
}

bool SurfaceScene::FitsPicture(bool opaque) const {
  return std::all_of(this->Parts.begin(), this->Parts.end(), [&](const Part &part) {
    const unsigned int dimension = part.Block->GetDimension();
    const bool oneDeep = opaque || (dimension == 2 && this->Grids.size() == 1);
    return !part.Visible || (dimension > 1 && oneDeep && (part.Blended || !part.Values));
  });
}

void SurfaceScene::Paint(Job &job, cop_picture_options options, cop_picture *picture) const {
  std::vector<cop_layer> layers;
  for (const Part &part : this->Parts) {
    const cop_face_piece &piece = part.Grid->Pieces()[part.Piece];
    if (part.Visible) {
      layers.push_back({piece.grid, piece.digest, part.Blended ? &part.Shown : nullptr});
    }
  }
  std::copy_n(this->Bounds().begin(), 6, options.bounds);
  cop_picture_draw(job.Context(), layers.data(), static_cast<int>(layers.size()), &options,
                   picture);
}

// As in VTK, an array that some of the joined parts lack is left out.
void SurfaceScene::AddColors(Job &job, const std::vector<const Part *> &parts,
                             const std::vector<cop_face_piece> &pieces, cop_faces &faces,
                             vtkPolyData *output) {
  const Part &first = *parts.front();
  std::vector<const cop_shown *> shown;
  std::vector<cop_field> fields;
  for (const Part *part : parts) {
    if (!part->Values || part->Blended != first.Blended) {
      return;
    }
    shown.push_back(&part->Shown);
    const cop_field &field = fields.emplace_back(part->Values->Field());
    if (!first.Blended &&
        (field.type != fields[0].type || field.components != fields[0].components)) {
      return;
    }
  }
  Array values;
  if (first.Blended) {
    cop_shown_gather(job.Context(), &faces, shown.data(), &values);
  } else {
    if (first.Shown.coarse != COP_SHOW_STORED) {
      cop_faces_sample(job.Context(), pieces.data(), &faces);
    }
    cop_faces_gather(job.Context(), &faces, fields.data(), &values);
  }
  if (job.Ok()) {
    auto array = AdoptArray(values, first.Blended ? nullptr : first.Array);
    array->SetName(first.Array->GetName());
    output->GetCellData()->AddArray(array);
  }
}

void SurfaceScene::AddLabels(Job &job, const std::vector<const Part *> &parts,
                             const cop_faces &faces, vtkPolyData *output) const {
  Array ids;
  if (cop_faces_ids(job.Context(), &faces, &ids) == COP_OK) {
    AdoptOriginalIds(ids, output);
  }
  const int64_t points = faces.count * faces.corners;
  std::fill_n(AddNumbers(output->GetPointData(), "vtkProcessId", points), points, this->Rank);
  unsigned int *block = AddNumbers(output->GetCellData(), "vtkCompositeIndex", faces.count);
  for (const cop_face_run *run = faces.runs; run != faces.runs + faces.run_count; ++run) {
    block = std::transform(run->faces, run->faces + run->count, block,
                           [&](const cop_face &face) { return parts[face.piece]->FlatIndex; });
  }
}

vtkSmartPointer<vtkMultiBlockDataSet> SurfaceScene::Polygons(Job &job, const cop_cull &cull,
                                                             bool labels) const {
  auto blocks = vtkSmartPointer<vtkMultiBlockDataSet>::New();
  blocks->SetNumberOfBlocks(static_cast<unsigned int>(this->Grids.size()));
  for (unsigned int g = 0; g < this->Grids.size() && job.Ok(); ++g) {
    std::vector<const Part *> parts;
    std::vector<cop_face_piece> pieces;
    for (const Part &part : this->Parts) {
      if (part.Grid == &this->Grids[g] && part.Visible) {
        parts.push_back(&part);
        pieces.push_back(part.Grid->Pieces()[part.Piece]);
      }
    }
    pieces.push_back(this->Grids[g].Pieces().back());
    vtkNew<vtkPolyData> output;
    blocks->SetBlock(g, output);
    Faces faces;
    Mesh mesh;
    if (cop_cull_faces(job.Context(), pieces.data(), static_cast<int>(pieces.size()), &cull,
                       &faces) == COP_OK &&
        faces.count > 0 && cop_faces_mesh(job.Context(), &faces, &mesh) == COP_OK) {
      AdoptMesh(mesh, output, {});
      output->GetFieldData()->ShallowCopy(parts.front()->Block->GetFieldData());
      AddColors(job, parts, pieces, faces, output);
      if (labels) {
        cop_faces_sample(job.Context(), pieces.data(), &faces); // only leaves can be selected
        this->AddLabels(job, parts, faces, output);
      }
    }
  }
  return blocks;
}

} // namespace coppice
