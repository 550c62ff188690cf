const DECLARATIONS = [
  /<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/i,
  /<meta\b[^>]*charset\s*=\s*["']?([\w.:-]+)/i,
  /^@charset\s+["']([\w.:-]+)/i,
  // Mail, MIME parts and gettext catalogues.
  /content-type:[^\n]*?(?:\n[ \t]+)?charset\s*=\s*["']?([\w.:-]+)/i,
  // Python (PEP 263), Ruby, Emacs and vim.
  /^[ \t]*(?:[#;%"]|\/[/*]|--|<!--|\.\\"|\.\.|rem\b).*?(?:coding|\bfenc)[:=][ \t]*([\w.-]+)/im,
  /\\usepackage\[(\w+)\]\{inputenc\}/,
  /^=encoding\s+([\w-]+)/m,
];

/** The encoding that a file names in its first kilobyte. */
export function declaredEncoding(bytes: Uint8Array): string | undefined {
  const start = Buffer.from(bytes.subarray(0, 1024)).toString("latin1");
  return DECLARATIONS.map((declaration) => declaration.exec(start)?.[1]).find(Boolean);
}
