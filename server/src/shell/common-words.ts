const words = (text: string): readonly string[] => text.trim().split(/\s+/);

export const SHELL_WORDS = words(`
  if then else elif fi for in do done while until case esac export unset echo printf declare read break continue
  true false eval set shopt
`);

export const FUNCTION_WORDS = words("local return shift cd pushd popd exit source umask wait");

/** Those that phases commonly run. None may run in global scope. */
export const PROGRAMS = words(`
  sed rm mv cp mkdir find cat chmod ln touch grep rmdir chown install tar awk xargs sort cut tr head tail tee env
  make cmake meson ninja cargo go git perl python sh bash gzip gunzip unzip patch patchelf sync sleep ls pwd date id
  autoconf automake autoreconf ldconfig
`);
