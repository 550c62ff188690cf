import { expect, test } from "vitest";
import { redact } from "./redact.ts";

const MASK = "[REDACTED]";
const PASSWORD = ["Tq7", "vLm2", "xR9c"].join("");
/** One shape a line. `§` is the secret, `¶` a line break, and `¤` a dollar sign. */
const shapes = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => line.replaceAll("¶", "\n").replaceAll("¤", "$"));

test.each(
  shapes(String.raw`
machine a.example¶  password §¶  login me
default login me password §
machine a.example password § login me
curl https://a.example \¶  -u me:§ \¶  -d a=1
curl -sSu me:§ a.example
curl --user 'me:§' a.example
mysql -h db \¶  -uroot -p§ shop
tool --password \¶  §
sshpass -p § ssh -p 2222 db
docker login -u me -p § registry.example
redis-cli -h db -a § ping
["redis-cli", "-a", "§"]
redis-server --requirepass §
sqlcmd -S db -U sa -P '§'
ldapsearch -x -D cn=me -w §
smbclient //db/share -U me%§
openssl pkcs12 -export -passout pass:§
keytool -list -storepass §
htpasswd -bc users me §
rabbitmqctl add_user me §
vault login §
aws configure set aws_secret_access_key §
az login --service-principal -u me -p §
gh secret set DEPLOY --body "§"
echo 'me:§' | chpasswd
sqlplus me/§@db
me:§@tcp(db:3306)/shop
Server=db;Uid=me;Pwd=§;
db:5432:shop:me:§
{"name": "DB_PASSWORD",¶ "value": "§"}
{"value": "§", "name": "DB_PASSWORD"}
{"key": "X-Api-Key", "type": "text", "value": "§"}
{"name": "Authorization", "value": "Bearer §"}
ParameterKey=DBPassword,ParameterValue=§
- name: smtp_pass¶  value: §
[["X-Auth-Token", "§"]]
<add key="ApiKey" value="§"/>
<entry key="db.password">§</entry>
<name>db.password</name>¶<value>§</value>
<wsse:Password Type="text">§</wsse:Password>
variable "db_password" {¶  type = string¶  default = "§"¶}
RABBITMQ_DEFAULT_PASS: §
PW=§
pwd = "§"
auth: { user: "me", pass: "§" }
const apiKey: string = "§";
const API_KEY: &'static str = "§";
var password string = "§"
char password[] = "§";
Dim password As String = "§"
#define WIFI_PASS "§"
define('DB_PASSWORD', '§');
os.getenv("DB_PASSWORD", "§")
process.env.API_TOKEN || "§"
getenv('DB_PASS') ?: '§'
password: ¤{DB_PASSWORD:-§}
source.setPassword("§");
requests.get(url, auth=("me", "§"))
CREATE USER app WITH PASSWORD '§';
ALTER USER me IDENTIFIED WITH caching_sha2_password BY '§';
CREATE LOGIN me WITH PASSWORD = N'§';
CREATE USER me IDENTIFIED BY §;
INSERT INTO users (name, password) VALUES ('me', '§');
mount -o user=me,pass=§,vers=3
curl -d '{"a":"b; c"}' -u me:§ a.example
{"X-Api-Key":["§"]}
public string Password { get; set; } = "§";
requirepass §
proxy_set_header X-Api-Key §;
`),
)("only the value is masked in %j", (form) => {
  expect(redact(form.replace("§", PASSWORD))).toEqual({ text: form.replace("§", MASK), count: 1 });
});

test.each([
  ...["ab3/cd", "a#b?c9", "p@s/s:9", "it's9", "12/ab9"].map((value) => [
    "postgres://me:§@db:5432/shop?user=a@b",
    value,
  ]),
  ["Server=db;Password=§;Database=shop", "two words"],
  ["Driver=x;PWD=§;UID=me", "{a;b}"],
  ["curl -u 'me:§' a.example", "two words"],
  ["password: §", "Xy(9z!q"],
  ["tool --§", `ghp_${"aB3dE5".repeat(6)}`],
])("an awkward value is masked whole in %j: %s", (form, value) => {
  expect(redact(form.replace("§", value)).text).toBe(form.replace("§", MASK));
});

test.each(
  shapes(`
"Forgot Password": "¿Olvidaste tu contraseña?",
"Client Secret": "Client Secret"
"password": "Mot de passe",
"password": "パスワード",
"confirmPassword": "Bevestigen",
login.password=Kennwort
password: Contraseña
--- PASS: TestLogin2 (0.00s)
fields = ["password", "email"]
docker run -p 8080:80 mysql
mysql -u root -p shop
os.getenv("DB_PASSWORD", "")
{"name": "password", "type": "string"}
- name: API_TOKEN¶  valueFrom: vault¶- name: REGION¶  value: eu-west-1
- name: REGION¶  value: eu-west-1¶- name: API_TOKEN
`),
)("%j is left alone", (text) => {
  expect(redact(text)).toEqual({ text, count: 0 });
});
