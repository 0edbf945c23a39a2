#include "Stock/Selections.h"

#include "Bridge/GridView.h"
#include "Bridge/Leaves.h"
#include "Bridge/Outputs.h"
#include "Grid/cop_bits.h"
#include "Grid/cop_memory.h"
#include "Tree/cop_threshold.h"

#include <vtkAlgorithmOutput.h>
#include <vtkBitArray.h>
#include <vtkCallbackCommand.h>
#include <vtkCellData.h>
#include <vtkCompositeDataSet.h>
#include <vtkDataObjectTypes.h>
#include <vtkDataSet.h>
#include <vtkExecutive.h>
#include <vtkHyperTreeGrid.h>
#include <vtkIdTypeArray.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPVExtractSelection.h>
#include <vtkSelection.h>
#include <vtkSelectionNode.h>
#include <vtkSpreadSheetRepresentation.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>
#include <memory>

namespace coppice {
namespace {

constexpr const char *CarriedIds = "__CoppiceCellIds__";
constexpr const char *QueriedIds = "id"; // a query takes an array of this name for the ids

vtkIdTypeArray *IdsIn(vtkFieldData *arrays, const char *name) {
  return arrays ? vtkIdTypeArray::SafeDownCast(arrays->GetAbstractArray(name)) : nullptr;
}

// The block that a selection's node is for, or the data themselves.
vtkDataObject *BlockOf(vtkDataObject *data, vtkSelectionNode *node) {
  auto *composite = vtkCompositeDataSet::SafeDownCast(data);
  vtkInformation *properties = node->GetProperties();
  if (!composite || !properties->Has(vtkSelectionNode::COMPOSITE_INDEX())) {
    return data;
  }
  return composite->GetDataSet(properties->Get(vtkSelectionNode::COMPOSITE_INDEX()));
}

vtkIdTypeArray *CellIdsOf(vtkSelectionNode *node) {
  const bool namesCells = node->GetContentType() == vtkSelectionNode::INDICES &&
                          node->GetFieldType() == vtkSelectionNode::CELL;
  return namesCells ? vtkIdTypeArray::SafeDownCast(node->GetSelectionList()) : nullptr;
}

// Whether it can select nothing but what it lists. A grid has no points that could be listed.
bool IsList(vtkSelection *selection) {
  bool list = selection->GetExpression().find('!') == std::string::npos;
  for (unsigned int n = 0; n < selection->GetNumberOfNodes(); ++n) {
    vtkSelectionNode *node = selection->GetNode(n);
    list = list && node->GetContentType() == vtkSelectionNode::INDICES &&
           node->GetProperties()->Get(vtkSelectionNode::INVERSE()) == 0 &&
           node->GetProperties()->Get(vtkSelectionNode::CONNECTED_LAYERS()) == 0;
  }
  return list;
}

// Masks the leaves that no node of the selection lists.
void KeepListed(Job &job, vtkSelection *selection, vtkHyperTreeGrid *grid) {
  const GridView view(job, grid);
  const int64_t count = view.Grid()->id_count;
  const std::unique_ptr<uint8_t[], void (*)(void *)> listed(
      static_cast<uint8_t *>(cop_alloc_zeroed(job.Context(), count, 1)), std::free);
  for (unsigned int n = 0; listed && n < selection->GetNumberOfNodes(); ++n) {
    vtkIdTypeArray *ids = CellIdsOf(selection->GetNode(n));
    for (vtkIdType i = 0; ids && i < ids->GetNumberOfValues(); ++i) {
      if (const vtkIdType id = ids->GetValue(i); id >= 0 && id < count) {
        listed[id] = 1;
      }
    }
  }
  const cop_scalar flags{{listed.get(), COP_UINT8, 1, count, 0, false, nullptr}, 0};
  const cop_threshold_options options{1, 1, false};
  uint8_t *bits = nullptr;
  if (cop_threshold(job.Context(), view.Grid(), &flags, &options, &bits) == COP_OK) {
    grid->SetMask(AdoptBits(bits, count));
  }
}

// A query fails on bits, and ParaView then crashes.
void BitsToBytes(vtkFieldData *arrays) {
  for (int a = 0; a < arrays->GetNumberOfArrays(); ++a) {
    if (auto *bits = vtkBitArray::SafeDownCast(arrays->GetAbstractArray(a))) {
      vtkNew<vtkUnsignedCharArray> bytes;
      bytes->SetName(bits->GetName());
      bytes->SetNumberOfComponents(bits->GetNumberOfComponents());
      bytes->SetNumberOfTuples(bits->GetNumberOfTuples());
      cop_bits_unpack(bits->GetPointer(0), bits->GetNumberOfValues(), bytes->GetPointer(0));
      arrays->AddArray(bytes);
    }
  }
}

void SelectByCarriedIds(vtkDataObject *data, vtkSelection *selection) {
  for (unsigned int n = 0; n < selection->GetNumberOfNodes(); ++n) {
    vtkSelectionNode *node = selection->GetNode(n);
    vtkIdTypeArray *ids = CellIdsOf(node);
    if (ids && !vtkDataSet::SafeDownCast(BlockOf(data, node))) {
      ids->SetName(CarriedIds);
      node->SetContentType(vtkSelectionNode::VALUES);
    }
  }
}

// In place, since a selection in another output may share the array of positions.
void ReplacePositions(vtkDataObject *result, int attribute, const char *positionsName) {
  for (vtkDataObject *block : vtkCompositeDataSet::GetDataSets<vtkDataObject>(result)) {
    vtkFieldData *arrays = block->GetAttributesAsFieldData(attribute);
    vtkIdTypeArray *ids = IdsIn(arrays, CarriedIds);
    if (!ids) {
      continue;
    }
    if (vtkIdTypeArray *positions = IdsIn(arrays, positionsName)) {
      std::copy_n(ids->GetPointer(0), ids->GetNumberOfValues(), positions->GetPointer(0));
      positions->Modified();
    }
    vtkIdTypeArray *queried = IdsIn(arrays, QueriedIds);
    if (queried && queried->HasAComponentName() &&
        queried->GetComponentName(0) == std::string(CarriedIds)) {
      arrays->RemoveArray(QueriedIds);
    }
    arrays->RemoveArray(CarriedIds);
  }
}

void ReplacePositions(vtkSelection *result, vtkDataObject *leaves) {
  for (unsigned int n = 0; n < result->GetNumberOfNodes(); ++n) {
    vtkIdTypeArray *positions = CellIdsOf(result->GetNode(n));
    auto *block = vtkDataSet::SafeDownCast(BlockOf(leaves, result->GetNode(n)));
    vtkIdTypeArray *ids = block ? IdsIn(block->GetCellData(), CarriedIds) : nullptr;
    for (vtkIdType i = 0; positions && ids && i < positions->GetNumberOfValues(); ++i) {
      positions->SetValue(i, ids->GetValue(positions->GetValue(i)));
    }
  }
}

// The spreadsheet numbers its rows later, in a filter of its own.
void ReplaceRowNumbers(vtkSpreadSheetRepresentation *spreadsheet) {
  static const auto command = [] {
    auto made = vtkSmartPointer<vtkCallbackCommand>::New();
    made->SetCallback([](vtkObject *caller, unsigned long, void *, void *) {
      ReplacePositions(vtkAlgorithm::SafeDownCast(caller)->GetOutputDataObject(0),
                       vtkDataObject::ROW, "vtkOriginalIndices");
    });
    return made;
  }();
  for (vtkAlgorithmOutput *rows :
       {spreadsheet->GetDataProducer(), spreadsheet->GetExtractedDataProducer()}) {
    vtkAlgorithm *tabulator = rows ? rows->GetProducer()->GetInputAlgorithm() : nullptr;
    if (tabulator && !tabulator->HasObserver(vtkCommand::EndEvent, command)) {
      tabulator->AddObserver(vtkCommand::EndEvent, command);
    }
  }
}

vtkDataObject *DataOf(vtkInformationVector *ports) {
  return vtkDataObject::GetData(ports, 0);
}

} // namespace

void LabelledLeaves(Job &job, vtkHyperTreeGrid *grid, vtkDataObject *output) {
  LeafOptions options;
  options.PassThroughCellIds = options.AddLevelAndCenter = true;
  ExtractLeaves(job, grid, options, vtkUnstructuredGrid::SafeDownCast(output));
  if (vtkIdTypeArray *ids =
          IdsIn(output->GetAttributes(vtkDataObject::CELL), "vtkOriginalCellIds")) {
    ids->SetName(CarriedIds);
  }
}

void RestoreCellIds(vtkAlgorithm *consumer) {
  vtkExecutive *executive = consumer->GetExecutive();
  if (auto *spreadsheet = vtkSpreadSheetRepresentation::SafeDownCast(consumer)) {
    ReplaceRowNumbers(spreadsheet);
  } else if (consumer->IsA("vtkExtractSelection")) {
    ReplacePositions(DataOf(executive->GetOutputInformation()), vtkDataObject::CELL,
                     "vtkOriginalCellIds");
  } else if (consumer->IsA("vtkConvertSelection")) {
    ReplacePositions(vtkSelection::GetData(executive->GetOutputInformation()),
                     DataOf(executive->GetInputInformation(1)));
  }
}

vtkStandardNewMacro(SelectionAdapter);

SelectionAdapter::SelectionAdapter() {
  this->SetNumberOfInputPorts(2);
  this->SetNumberOfOutputPorts(2);
}

void SelectionAdapter::TakeSelection() {
  const int port = 1 - this->Port;
  vtkAlgorithmOutput *selection = this->Consumer->GetNumberOfInputConnections(port) > 0
                                      ? this->Consumer->GetInputConnection(port, 0)
                                      : nullptr;
  auto *earlier = selection ? SafeDownCast(selection->GetProducer()) : nullptr;
  if (earlier != this) {
    this->SetInputConnection(1, earlier ? earlier->GetInputConnection(1, 0) : selection);
    this->Consumer->SetInputConnection(port, selection ? this->GetOutputPort(1) : nullptr);
  }
}

void SelectionAdapter::Convert(Job &job, vtkHyperTreeGrid *grid, vtkDataObject *output) {
  if (!this->Selection) {
    return;
  }
  vtkNew<vtkHyperTreeGrid> candidates;
  ShareGrid(grid, candidates);
  if (IsList(this->Selection)) {
    KeepListed(job, this->Selection, candidates);
  }
  LabelledLeaves(job, candidates, output);
  vtkFieldData *arrays = output->GetAttributes(vtkDataObject::CELL);
  BitsToBytes(arrays);
  if (IdsIn(arrays, CarriedIds) && !arrays->HasArray(QueriedIds)) {
    vtkNew<vtkIdTypeArray> queried;
    queried->ShallowCopy(IdsIn(arrays, CarriedIds));
    queried->SetName(QueriedIds);
    queried->SetComponentName(0, CarriedIds); // tells it from a user's array
    arrays->AddArray(queried);
  }
}

int SelectionAdapter::FillInputPortInformation(int port, vtkInformation *information) {
  information->Set(INPUT_IS_OPTIONAL(), port);
  return this->Superclass::FillInputPortInformation(port, information);
}

int SelectionAdapter::RequestDataObject(vtkInformation *request, vtkInformationVector **inputs,
                                        vtkInformationVector *outputs) {
  return this->Superclass::RequestDataObject(request, inputs, outputs) &&
         SetOutputDataObject(VTK_SELECTION, outputs->GetInformationObject(1));
}

int SelectionAdapter::RequestData(vtkInformation *request, vtkInformationVector **inputs,
                                  vtkInformationVector *outputs) {
  vtkDataObject *input = DataOf(inputs[0]);
  vtkDataObject *output = DataOf(outputs);
  vtkSelection *passed = vtkSelection::GetData(outputs, 1);
  this->Selection = vtkSelection::GetData(inputs[1]);
  if (this->Selection) {
    passed->DeepCopy(this->Selection);
  }
  if (vtkCompositeDataSet::GetDataSets<vtkHyperTreeGrid>(input).empty()) {
    return this->Superclass::RequestData(request, inputs, outputs);
  }
  SelectByCarriedIds(input, passed);
  if (this->Form == InputForm::Selected) {
    this->ConvertAll(input, output, VTK_UNSTRUCTURED_GRID);
    return 1;
  }
  // The consumer masks the grid itself, so it is told which of the leaves the selection means.
  const auto leaves = vtk::TakeSmartPointer(vtkDataObjectTypes::NewDataObject(
      input->IsA("vtkHyperTreeGrid") ? VTK_UNSTRUCTURED_GRID : input->GetDataObjectType()));
  this->ConvertAll(input, leaves, VTK_UNSTRUCTURED_GRID);
  vtkNew<vtkPVExtractSelection> extract;
  extract->SetInputDataObject(0, leaves);
  extract->SetInputDataObject(1, passed);
  extract->Update();
  RestoreCellIds(extract);
  vtkSelection *found = vtkSelection::SafeDownCast(extract->GetOutputDataObject(1));
  passed->Initialize();
  for (unsigned int n = 0; n < found->GetNumberOfNodes(); ++n) {
    if (CellIdsOf(found->GetNode(n))) {
      for (auto *key : {vtkSelectionNode::INVERSE(), vtkSelectionNode::CONNECTED_LAYERS()}) {
        found->GetNode(n)->GetProperties()->Remove(key);
      }
      passed->AddNode(found->GetNode(n));
    }
  }
  ShareData(input, output);
  return 1;
}

} // namespace coppice
