const KEY_FILES = [
  /(?:^|\/)(?:\.env(?:[.-][^/]*)?|\.envrc|[^/]+\.env)$/,
  /(?:^|\/)id_(?:rsa|dsa|ecdsa|ed25519)[^/.]*(?:\.(?:bak|old))?$/,
  /\.(?:pem|key|p8|p12|pfx|ppk|jks|keystore|kdbx|keytab|tfstate|tfstate\.backup|tfvars)$/,
  /(?:^|\/)(?:[._]netrc|\.npmrc|\.pypirc|\.pgpass|\.htpasswd|\.git-credentials|\.vault-token)$/,
  /(?:^|\/)(?:credentials(?:\.(?:json|toml))?|secrets?\.(?:json|toml|ya?ml))$/,
  /(?:^|\/)(?:\.docker\/config\.json|\.kube\/config|\.gnupg\/.+|\.ssh\/(?!config$).+)$/,
  /(?:^|\/)(?:\.dev\.vars|\.my\.cnf|\.s3cfg|\.boto|\.dockercfg|\.terraformrc|kubeconfig|ssh_host_\w+_key)$/,
  /(?:^|\/)(?:gh\/hosts\.yml|rclone\.conf|(?:application_default_)?credentials\.(?:json|db|tfrc\.json))$/,
];
const TEMPLATE = /\.(?:example|sample|template|dist)$/;

/** Whether the name is that of a file which exists to hold keys or passwords. */
export function isKeyFile(path: string): boolean {
  const name = path.replaceAll("\\", "/").toLowerCase();
  return !TEMPLATE.test(name) && KEY_FILES.some((pattern) => pattern.test(name));
}
