/**
 * By release of Emacs, oldest first, the built-in packages that are new or have a new version since the one before.
 * A name alone has no version. They are those of `package--builtins`, and nadvice, which ELPA has only for Emacs 24.3.
 * The rows of 26.1 and 29.1 give versions only for packages that others often require.
 */
export const BUILTIN_PACKAGES: readonly { readonly emacs: string; readonly packages: string }[] = [
  {
    emacs: "26.1",
    packages: `
      5x5 add-log align allout allout-widgets ange-ftp animate ansi-color=3.4.2 antlr-mode arc-mode array artist
      asm-mode auth-source auth-source-pass autoconf autoinsert autorevert avl-tree avoid bat-mode battery benchmark
      bib-mode bibtex bibtex-style bindat binhex blackbox bookmark browse-url bs bubbles bug-reference calc calculator
      calendar cc-guess cc-mode cdl cedet=2.0 cfengine char-fold chart check-declare checkdoc chistory cl-generic=1.0
      cl-lib=1.0 cl-print=1.0 cmacexp cmuscheme color compare-w compface compile completion conf-mode cookie1
      copyright cperl-mode cpp crm css-mode cua-base cursor-sensor cvs-status cwarn dabbrev dbus dcl-mode debug
      decipher delim-col delsel descr-text desktop dframe diary-lib diff diff-mode dig dirtrack disass
      display-line-numbers dissociate dns dns-mode doc-view doctor dom double dunnet ebnf2ps ebrowse ebuff-menu
      echistory ecomplete ede=1.2 edebug ediff edmacro edt ehelp eieio=1.4 eieio-core eldoc elec-pair electric
      elide-head elint elp emacs-lock emerge enriched epa epg=1.0.0 erc=5.3 ert ert-x eshell etags eudc ewoc eww
      executable expand ezimage f90 face-remap feedmail ffap filecache filenotify filesets find-cmd find-dired
      find-file find-func find-lisp finder flow-ctrl flow-fill flymake flymake-proc flyspell foldout follow footnote
      format-spec forms fortran fortune frameset gamegrid gametree gdb-mi glasses gnus=5.13 gnutls gomoku goto-addr
      gravatar grep gud handwrite hanoi hashcash help-at-pt hex-util hexl hi-lock hideif hideshow hilit-chg hippie-exp
      hl-line hmac-def hmac-md5 htmlfontify ibuffer icalendar icomplete icon idlwave ido ielm ietf-drums iimage
      image-dired image-file imap imenu inf-lisp info info-look info-xref informat inline isearchb ispell jka-compr js
      json=1.4 kermit keypad kmacro ld-script ldap less-css-mode let-alist=1.0.5 life lisp-mnt loadhist locate
      log-edit log-view lpr m4-mode macroexp mail-parse mail-prsvr mail-utils mailabbrev mailalias mailcap mailclient
      mairix make-mode makeinfo man map=1.2 master mb-depth md4 meta-mode mh-e mhtml-mode midnight minibuf-eldef
      misearch mixal-mode mode-local modula2 morse mouse-copy mouse-drag mpc mpuz msb mspools nadvice=1.0 net-utils
      network-stream newsticker notifications novice nroff-mode nsm ntlm=2.1.0 nxml octave opascal org=9.1.9 outline
      package page-ext paren parse-time pascal password-cache pcase pcomplete pcvs perl-mode picture plstore po pong
      pop3 pp printing proced profiler project prolog ps-mode ps-print pulse puny python qp radix-tree rcirc
      re-builder recentf refbib refer refill reftex reftex-auc reftex-cite reftex-dcr reftex-global reftex-index
      reftex-parse reftex-ref reftex-sel reftex-toc reftex-vars regexp-opt regi registry remember repeat reporter
      reposition reveal rfc2045 rfc2047 rfc2104 rfc2231 rfc822 ring rmail rmc rot13 rst rtree ruby-mode=1.2 ruler-mode
      rx sasl savehist saveplace scheme scroll-all scroll-lock secrets select semantic=2.2 sendmail seq=2.20 server
      ses sgml-mode sh-script shadow shadowfile shell shr shr-color sieve sieve-manage sieve-mode simula skeleton
      smerge-mode smie smtpmail snake snmp-mode soap-client socks solitaire sort soundex speedbar spook sql srecode
      strokes studly subword supercite svg syntax t-mouse table tabulated-list=1.0 talk tar-mode tcl telnet tempo term
      testcover tetris tex-mode texinfmt texinfo texnfo-upd thingatpt thunk=1.0 tildify time time-date time-stamp
      timeclock timezone tmm todo-mode tq trace tramp tree-widget two-column type-break underline undigest unrmail
      unsafep url uudecode vc vcursor vera-mode verilog-mode vhdl-mode view viper warnings wdired webjump which-func
      whitespace windmove winner woman xdg xml xref xscheme xt-mouse xwidget yenc zeroconf zone
    `,
  },
  {
    emacs: "27.1",
    packages: `
      allout=2.3 allout-widgets=1.0 antlr-mode=2.2.3 artist=1.2.6 auth-source-pass=5.0.0 backtrace=1.0 bs=1.17
      cc-mode=5.33.1 cfengine=1.4 chart=0.2 checkdoc=0.6.2 cwarn=1.3.1 delim-col=2.1 display-fill-column-indicator
      dunnet=2.2 ebnf2ps=4.4 ediff=2.81.6 edmacro=2.1 eieio-core=1.4 eshell=2.4.2 exif faceup=0.0.6 feedmail=11
      fileloop find-cmd=0.6 finder=1.0 flymake=1.0.8 flymake-cc flymake-proc=1.0 foldout=1.10 footnote=0.19
      gamegrid=1.2 hippie-exp=1.6 htmlfontify=0.21 icalendar=0.19 idlwave=6.1.22 image-converter image-dired=0.4.11
      info-xref=3 isearchb=1.5 iso8601 js=9 jsonrpc=1.0.9 let-alist=1.0.6 map=2.0 master=1.0.2 md4=1.0 meta-mode=1.0
      mh-e=8.6snapshot mixal-mode=0.1 org=9.3 package=1.1.0 printing=6.9.3 ps-mode=1.1.9 ps-print=7.3.5 pulse=1.0
      python=0.26.1 regi=1.8 remember=2.0 repeat=0.51 ruler-mode=1.6 sasl=1.0 savehist=24 seq=2.21 sh-script=2.0.6
      so-long=1.0 soap-client=3.1.5 sql=3.6 srecode=1.2 svg=1.0 tab-bar tab-line tetris=2.1 text-property-search
      thread tildify=4.6.1 timeclock=2.6.1 tramp=2.4.3 vera-mode=2.28 verilog-mode=2019.12.17.268053413 viper=3.14.1
      wdired=2.0 whitespace=13.2.2 woman=0.551
    `,
  },
  {
    emacs: "28.2",
    packages: `
      cl-font-lock dictionary dictionary-connection eldoc=1.11.0 erc=5.4 flymake=1.2.2 hierarchy json=1.5
      jsonrpc=1.0.14 map=3.2.1 memory-report mixal-mode=0.4 org=9.5.5 project=0.8.1 python=0.28 rfc6068 seq=2.23
      so-long=1.1.2 soap-client=3.2.0 svg=1.1 tramp=2.5.3.28.2 transient verilog-mode=2021.9.23.89128420 viper=3.14.2
      xref=1.3.0
    `,
  },
  {
    emacs: "29.1",
    packages: `
      ansi-osc bind-key=2.4.1 c-ts-mode cmake-ts-mode csharp-mode dockerfile-ts-mode eglot=1.12.29 eldoc=1.13.0
      erts-mode external-completion=0.1 go-ts-mode icons java-ts-mode json-ts-mode jsonrpc=1.0.16 map=3.3.1
      multisession org=9.6.6 package-vc pixel-fill project=0.9.8 range ruby-ts-mode rust-ts-mode sqlite sqlite-mode
      string-edit toml-ts-mode typescript-ts-mode use-package=2.4.5 vtable xref=1.6.3 yaml-ts-mode yank-media
    `,
  },
  {
    emacs: "30.1",
    packages: `
      compat=30.1.9999 completion-preview ede=2.0 editorconfig=0.11.0 eglot=1.17.30 eldoc=1.15.0 elixir-ts-mode
      emacs-authors-mode emacs-news-mode erc=5.6.0.30.1 ert-font-lock etags-regen flymake=1.3.7 glyphless-mode
      heex-ts-mode html-ts-mode image-crop image-dired=0.5 jsonrpc=1.0.25 lua-ts-mode org=9.7.11 peg=1.0.1 php-ts-mode
      project=0.11.1 ruby-ts-mode=0.2 seq=2.24 soap-client=3.2.3 track-changes=1.2 tramp=2.7.1.30.1 transient=0.7.2.2
      use-package=2.4.6 verilog-mode=2024.3.1.121933719 wallpaper which-key=3.6.0 window-tool-bar=0.2.1 word-wrap-mode
      xref=1.7.0
    `,
  },
];
