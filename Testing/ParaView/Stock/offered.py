"""What ParaView offers for a source, found as its menus and dialogs find it, and running each."""

import contextlib
from pathlib import Path

import harness
from paraview import servermanager, simple

MANAGER = servermanager.ProxyManager().SMProxyManager
# ParaView's own parts, which no menu has.
INTERNAL = {"ClientServerMoveData", "MPIMoveData", "ReductionFilter", "ConvertSelection"}


@contextlib.contextmanager
def step(case, *words):
    """ParaView may refuse, but Coppice must find nothing wrong with what it is given.

    A crash ends the script too, so the step is first written to a file that names the culprit.
    """
    Path(harness.output_path(f"last_step_{harness.RANK}.txt")).write_text(f"{words}\n")
    with case.subTest(words):
        with case.messages() as text:
            yield
        case.assertNotIn("Job.cxx", text())


def definitions(group):
    each = MANAGER.GetProxyDefinitionManager().NewSingleGroupIterator(group)
    each.GoToFirstItem()
    while not each.IsDoneWithTraversal():
        yield each.GetProxyName()
        each.GoToNextItem()


def properties_of(proxy):
    each = proxy.NewPropertyIterator()
    while not each.IsAtEnd():
        if not each.GetProperty().GetIsInternal():
            yield each.GetKey(), each.GetProperty()
        each.Next()


def inputs_of(proxy):
    """Those that the user connects, and not a filter's own widgets such as its seeds."""
    return [
        (key, found)
        for key, found in properties_of(proxy)
        if found.IsA("vtkSMInputProperty") and not found.FindDomain("vtkSMProxyListDomain")
    ]


def takes(port, source):
    port.RemoveAllUncheckedProxies()
    port.AddUncheckedInputConnection(source.SMProxy, 0)
    taken = port.IsInDomains()
    port.RemoveAllUncheckedProxies()
    return taken


def filters(source):
    """The name of each stock filter with an input that takes the source, and that input's."""
    for name in definitions("filters"):
        if not name.startswith("Coppice") and name not in INTERNAL:
            for key, port in inputs_of(MANAGER.GetPrototypeProxy("filters", name)):
                if takes(port, source):
                    yield name, key


def new_filter(name, key, source, others):
    """With its defaults. Its further inputs get the first of `others` that they take."""
    proxy = MANAGER.NewProxy("filters", name)
    proxy.UnRegister(None)
    controller = servermanager.ParaViewPipelineController().SMController
    controller.PreInitializeProxy(proxy)
    for other_key, port in inputs_of(proxy):
        chosen = [source] if other_key == key else [s for s in others if takes(port, s)]
        if chosen:
            port.AddInputConnection(chosen[0].SMProxy, 0)
    controller.PostInitializeProxy(proxy)
    return proxy


def run(proxy):
    proxy.UpdateVTKObjects()
    proxy.UpdatePipeline(0.25)  # between two steps
    proxy.GetDataInformation()


def choices(proxy):
    """The name of each check box and list in its panel, and each value that is not the default."""
    for key, found in properties_of(proxy):
        if found.GetPanelVisibility() == "never" or found.GetInformationOnly():
            continue
        words, proxies = map(found.FindDomain, ("vtkSMEnumerationDomain", "vtkSMProxyListDomain"))
        if proxies:
            yield from ((key, i) for i in range(1, proxies.GetNumberOfProxies()))
        elif found.IsA("vtkSMIntVectorProperty") and found.GetNumberOfElements() == 1:
            values = [0, 1] if found.FindDomain("vtkSMBooleanDomain") else []
            values += map(words.GetEntryValue, range(words.GetNumberOfEntries())) if words else []
            yield from ((key, value) for value in values if value != found.GetElement(0))


def choose(proxy, key, value):
    found = proxy.GetProperty(key)
    if proxies := found.FindDomain("vtkSMProxyListDomain"):
        found.SetProxy(0, proxies.GetProxy(value))
    else:
        found.SetElement(0, value)
    return proxy


def other_inputs():
    field = simple.RandomVectors(simple.Wavelet(WholeExtent=[-1, 1] * 3))
    cells = simple.IDSelectionSource(FieldType="CELL", IDs=[-1, 20])
    found = [simple.Line(Point1=[-1, -0.9, 0], Point2=[1, 0.8, 0]), field, cells]
    for source in found:
        source.UpdatePipeline()
    return found


def writers(source):
    """The name and an extension of each stock writer that Save Data lists."""
    for name in definitions("writers"):
        proxy = MANAGER.GetPrototypeProxy("writers", name)
        hint = proxy.GetHints() and proxy.GetHints().FindNestedElementByName("WriterFactory")
        port = proxy.GetProperty("Input")
        if hint and port and not name.startswith("Coppice") and takes(port, source):
            yield name, hint.GetAttribute("extensions").split()[0]


def run_writer(name, extension, source):
    proxy = servermanager._getPyProxy(MANAGER.NewProxy("writers", name))
    proxy.SMProxy.UnRegister(None)
    proxy.Input, proxy.FileName = source, harness.output_path(f"{name}.{extension}")
    proxy.UpdatePipeline()
    return proxy.FileName


def views():
    for name in definitions("views"):
        if "Comparative" not in name and MANAGER.GetPrototypeProxy("views", name).IsA(
            "vtkSMViewProxy"
        ):
            yield name


def exporters(view):
    """The name and an extension of each exporter that Export Scene lists for the view."""
    for name in definitions("exporters"):
        proxy = MANAGER.GetPrototypeProxy("exporters", name)
        if proxy.IsA("vtkSMExporterProxy") and proxy.CanExport(view.SMProxy):
            yield name, proxy.GetFileExtensions()[0]


def run_exporter(name, extension, view):
    proxy = servermanager._getPyProxy(MANAGER.NewProxy("exporters", name))
    proxy.SMProxy.UnRegister(None)
    proxy.SMProxy.SetView(view.SMProxy)
    proxy.FileName = harness.output_path(f"{name}.{extension}")
    proxy.SMProxy.Write()
