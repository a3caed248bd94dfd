// Which project a module that is imported comes from.

import { wordPairs } from "../../../base/text";
import { normalizeName } from "./names";

const STANDARD_LIBRARY = new Set(
  `
  abc annotationlib antigravity argparse array ast asyncio atexit base64 bdb binascii bisect builtins bz2 cProfile
  calendar cmath cmd code codecs codeop collections colorsys compileall compression concurrent configparser
  contextlib contextvars copy copyreg csv ctypes curses dataclasses datetime dbm decimal difflib dis doctest email
  encodings ensurepip enum errno faulthandler fcntl filecmp fileinput fnmatch fractions ftplib functools gc
  genericpath getopt getpass gettext glob graphlib grp gzip hashlib heapq hmac html http idlelib imaplib importlib
  inspect io ipaddress itertools json keyword linecache locale logging lzma mailbox marshal math mimetypes mmap
  modulefinder msvcrt multiprocessing netrc nt ntpath nturl2path numbers opcode operator optparse os pathlib pdb
  pickle pickletools pkgutil platform plistlib poplib posix posixpath pprint profile pstats pty pwd py_compile
  pyclbr pydoc pydoc_data pyexpat queue quopri random re readline reprlib resource rlcompleter runpy sched secrets
  select selectors shelve shlex shutil signal site smtplib socket socketserver sqlite3 sre_compile sre_constants
  sre_parse ssl stat statistics string stringprep struct subprocess symtable sys sysconfig syslog tabnanny tarfile
  tempfile termios test textwrap this threading time timeit tkinter token tokenize tomllib trace traceback
  tracemalloc tty turtle turtledemo types typing unicodedata unittest urllib uuid venv warnings wave weakref
  webbrowser winreg winsound wsgiref xml xmlrpc zipapp zipfile zipimport zlib zoneinfo
  `.split(/\s+/),
);

/** Where the project's name does not follow from the module's. */
const PROJECT_OF_MODULE = new Map(
  wordPairs(`
  attr=attrs bs4=beautifulsoup4 cairo=pycairo Crypto=pycryptodome Cryptodome=pycryptodomex cv2=opencv-python
  dateutil=python-dateutil distutils=setuptools dns=dnspython dotenv=python-dotenv gi=pygobject git=gitpython
  google.protobuf=protobuf grpc=grpcio jose=python-jose jwt=pyjwt magic=python-magic markdown_it=markdown-it-py
  mesonpy=meson-python mpl_toolkits=matplotlib multipart=python-multipart nacl=pynacl OpenSSL=pyopenssl PIL=pillow
  rest_framework=djangorestframework serial=pyserial skimage=scikit-image sklearn=scikit-learn socks=pysocks
  strawberry=strawberry-graphql usb=pyusb vcr=vcrpy websocket=websocket-client xdist=pytest-xdist yaml=pyyaml
  zmq=pyzmq dbusmock=python-dbusmock dbus=dbus-python argon2=argon2-cffi py=pytest pyximport=cython
  bson=pymongo pydantic_core=pydantic opentelemetry.test=opentelemetry-test-utils
  `) as [string, string][],
);

/** Packages that many projects share, each being named by two parts. */
const NAMESPACES = /^(?:jaraco|zope|sphinxcontrib|backports|ruamel|google|azure|flufl|repoze|oslo|opentelemetry)\./;

/** A private module, such as `_pytest` or an extension's, comes with something else. */
export function isStandardModule(module: string): boolean {
  return module.startsWith("_") || STANDARD_LIBRARY.has(module.split(".")[0] ?? "");
}

/** The project that is known to hold `module`. */
export function knownProjectOf(module: string): string | undefined {
  const parts = module.split(".");
  return PROJECT_OF_MODULE.get(parts.slice(0, 2).join(".")) ?? PROJECT_OF_MODULE.get(parts[0] ?? "");
}

/** The names that the project of `module` may have, the likeliest first. */
export function projectNamesOf(module: string): [string, ...string[]] {
  const name = normalizeName(module.split(".", NAMESPACES.test(module) ? 2 : 1).join("."));
  const known = knownProjectOf(module);
  return known ? [known, name] : [name, `python-${name}`, `py${name}`, `${name}-py`];
}
