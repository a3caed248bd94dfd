// The packages of the system's libraries, which a repository's files do not say.

import { wordPairs } from "../../../base/text";
import type { Repository } from "../../../repository/repository";

/** A package, and its libraries as the linker, pkg-config or CMake name them: in lower case, without "lib". */
const PACKAGES = wordPairs(`
  app-arch/brotli=brotlicommon,brotlidec,brotlienc app-arch/bzip2=bz2,bzip2 app-arch/libarchive=archive
  app-arch/lz4=lz4 app-arch/snappy=snappy app-arch/xz-utils=lzma app-arch/zstd=zstd app-text/hunspell=hunspell
  dev-db/postgresql=pq dev-db/sqlite=sqlite3 dev-db/unixODBC=odbc dev-libs/glib=glib-2.0,gobject-2.0,gio-2.0
  dev-libs/gmp=gmp dev-libs/hidapi=hidapi,hidapi-hidraw dev-libs/icu=icuuc,icui18n,icu-uc,icu-i18n
  dev-libs/leveldb=leveldb dev-libs/libffi=ffi dev-libs/libgit2=git2 dev-libs/libpcre2=pcre2-8
  dev-libs/libsodium=sodium dev-libs/libuv=uv dev-libs/libxml2=xml2,xml-2.0 dev-libs/libxslt=xslt,exslt
  dev-libs/libyaml=yaml,yaml-0.1 dev-libs/mpfr=mpfr dev-libs/openssl=ssl,crypto,openssl dev-libs/xxhash=xxhash
  media-libs/alsa-lib=asound,alsa media-libs/flac=flac media-libs/fontconfig=fontconfig
  media-libs/freetype=freetype,freetype2 media-libs/glfw=glfw,glfw3 media-libs/harfbuzz=harfbuzz
  media-libs/libheif=heif media-libs/libjpeg-turbo=jpeg,turbojpeg media-libs/libpng=png media-libs/libpulse=pulse
  media-libs/libsdl2=sdl2 media-libs/libsdl3=sdl3 media-libs/libsndfile=sndfile media-libs/libwebp=webp
  media-libs/opus=opus media-libs/portaudio=portaudio media-libs/tiff=tiff
  media-video/ffmpeg=avcodec,avdevice,avfilter,avformat,avutil,swresample,swscale
  net-libs/libpcap=pcap net-libs/libssh2=ssh2 net-libs/zeromq=zmq net-misc/curl=curl sci-libs/fftw=fftw3
  sci-libs/gsl=gsl,gslcblas sci-libs/hdf5=hdf5 sys-apps/acl=acl sys-apps/dbus=dbus-1 sys-apps/file=magic
  sys-libs/libcap=cap sys-libs/libseccomp=seccomp sys-libs/ncurses=ncurses,ncursesw sys-libs/readline=readline
  virtual/zlib=z,zlib sys-libs/zlib=z,zlib virtual/libudev=udev virtual/libusb=usb-1.0 x11-libs/cairo=cairo
  x11-libs/libX11=x11 x11-libs/libxcb=xcb x11-libs/libxkbcommon=xkbcommon x11-libs/pango=pango,pangocairo
`);

/** `libssl.so.3` is `ssl`. */
export function plainLibraryName(library: string): string {
  return library.toLowerCase().replace(/^lib|\.so(?:\.\d+)*$/g, "");
}

/** Undefined unless the repository or a master has it. */
export function packageOfLibrary(repository: Repository, library: string): string | undefined {
  const plain = plainLibraryName(library);
  return PACKAGES.find(([qualified, libraries = ""]) => {
    const [category = "", name = ""] = qualified.split("/");
    return libraries.split(",").includes(plain) && repository.ebuildsOf(category, name).length > 0;
  })?.[0];
}
