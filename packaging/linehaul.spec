# The program on every system: the window and the command, sharing one folder. packaging/build.py runs this.
import re
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_submodules, copy_metadata

from planner_gui import __version__

ROOT = Path(SPECPATH).parent
MADE = ROOT / "build" / "made"
BUNDLED = "planner_gui/_bundled"
COMPILED = ("duties", "solver.kernels", "freight.consolidation.kernels", "freight.shuttles.kernels")
UNUSED = re.compile(
    r"Qt6?(Quick|Qml|OpenGL(Widgets)?\.(abi3|pyd)|Network|Pdf|VirtualKeyboard|EglF[Ss]|Test)|PySide6/(Qt/)?translations/|/(egldeviceintegrations"
    r"|tls|networkinformation|generic)/|(lib)?q(eglfs|linuxfb|vnc|vkkhr|minimal|gtk3|pdf|tiff|webp|wbmp|tga|virtualkey)"
    r"|mpl-data/(sample_data|images)/|pulp/solverdir/|opengl32sw|numba/np/ufunc/(tbb|omp)pool"
)
# Drivers, fonts and the desktop belong to the system: a copy of their libraries would clash with it.
OF_THE_SYSTEM = re.compile(
    r"lib(stdc\+\+|gcc_s|E?GL|GLX|GLdispatch|drm|gbm|X11|Xau|Xdmcp|xcb\.|xcb-(glx|dri)|wayland|fontconfig|freetype"
    r"|harfbuzz|g(lib|thread|object|io|module)-2|dbus|systemd|cups|xkbcommon)"
)

found = Analysis(
    [str(ROOT / "packaging" / "launch.py")],
    pathex=[str(ROOT)],
    datas=[
        *((str(ROOT / name), f"{BUNDLED}/{name}") for name in ("resources", "sample_data")),
        *((str(page), f"{BUNDLED}/docs") for page in (ROOT / "docs").glob("*.md")),
        (str(MADE / "licences.txt"), "."),
        *copy_metadata("numba"),
    ],
    hiddenimports=[*collect_submodules("planner_gui"), *(f"matplotlib.backends.backend_{n}" for n in ("pdf", "svg"))],
    hooksconfig={"matplotlib": {"backends": ["Agg"]}},
    excludes=["tkinter", "pytest", "hypothesis", "mypy", "IPython", "scipy", "ortools", "PySide6.QtNetwork", "psutil"],
    # The cache of compiled code is named after these sources, and Numba reads them to inline.
    module_collection_mode={f"planner_gui.{name}": "py" for name in COMPILED},
)


def kept(entries):
    return [entry for entry in entries if not any(UNUSED.search(Path(name).as_posix()) for name in entry[:2])]


binaries = kept(found.binaries)
if sys.platform == "linux":
    sys.path.insert(0, SPECPATH)
    from linux import only_needed

    binaries = only_needed([entry for entry in binaries if not OF_THE_SYSTEM.match(entry[0])])
code = PYZ(found.pure)
icon = {"win32": str(MADE / "icon.ico"), "darwin": str(MADE / "icon.icns")}.get(sys.platform)
version = str(MADE / "version.txt") if sys.platform == "win32" else None
programs = [
    EXE(code, found.scripts, exclude_binaries=True, name=name, console=console, icon=icon, version=version, upx=False)
    for name, console in (("linehaul-planner", False), ("linehaul", True))
]
present = {entry[0] for entry in binaries}
links_to_nothing = [e for e in found.datas if e[2] == "SYMLINK" and Path(e[1]).name.count(".so") and e[1] not in present]
datas = [entry for entry in kept(found.datas) if entry not in links_to_nothing]
folder = COLLECT(*programs, binaries, datas, name="linehaul-planner", upx=False)
if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="Linehaul Planner.app",
        icon=icon,
        version=__version__,
        bundle_identifier="org.linehaul-planner.app",
        info_plist={"CFBundleExecutable": "linehaul-planner", "LSBackgroundOnly": False, "NSHighResolutionCapable": True},
    )
