import { type Danger, list } from "./danger.ts";

const CLOUDS = "aws gcloud gsutil az doctl oci s3cmd mc rclone b2 wrangler";
const CLUSTERS = "kubectl oc k";
const PLANNERS = "terraform tofu terragrunt";
const TO_ZERO = "scales a service to zero";
const REPLACES = "replaces resources by force";
const PUBLIC = "makes something public";
const DELETES = "can delete resources";

/** Clouds, clusters and registries, where no verb of `verbs.ts` gives the harm away. */
export const PLATFORM_DANGERS: readonly Danger[] = [
  {
    programs: list(
      `${CLOUDS} ${CLUSTERS} docker docker-compose podman eksctl helm nomad fly flyctl heroku dokku cf pm2`,
    ),
    text: /(?:replicas|replicaCount|--desired-(?:count|capacity)|desiredSize|--(?:node-count|num-nodes|nodes|size|max-size|max-instances|instance-count|capacity|reserved-concurrent-executions))"?[ =:]+0\b(?!\.)|scale\b.*[ =]0(?:[ :]|$)/,
    does: TO_ZERO,
  },
  { programs: CLUSTERS, verbs: "replace apply", flags: "--force --prune", does: REPLACES },
  { programs: CLUSTERS, text: /\btaint .*:NoExecute(?!-)|\bpatch .*finalizers/, does: DELETES },
  { programs: CLUSTERS, text: /create clusterrolebinding .*cluster-admin/, does: "grants full access" },
  { programs: "helm", verbs: "upgrade install", flags: "--force --force-replace --reset-values", does: REPLACES },
  {
    programs: "docker docker-compose podman",
    flags: "--force-recreate --renew-anon-volumes --force-new-cluster",
    does: REPLACES,
  },
  { programs: "docker", text: /^swarm leave/, does: DELETES },
  {
    programs: PLANNERS,
    text: /(?:^| )(?:apply|taint|force-unlock|state push)(?: |$)/,
    except: /(?:^| )plan |-help/,
    does: DELETES,
  },
  { programs: "argocd flux", flags: "--force --replace --prune", does: REPLACES },
  { programs: "aws", text: /put-bucket-policy|s3 website/, does: "can make something public" },
  { programs: "pulumi", text: /^(?:up|update)\b/, does: DELETES },
  { programs: "rclone", verbs: "sync bisync move moveto cleanup dedupe deletefile rmdirs", does: DELETES },
  { programs: "aws s3cmd", text: /(?:^|s3 )mv |sync .*--delete/, does: DELETES },
  { programs: "gsutil gcloud", text: /rsync .*(?:-\w*d\b|--delete)/, does: DELETES },
  { programs: "mc", text: /^mirror .*--(?:remove|overwrite)/, does: DELETES },
  { programs: "az", text: /--mode[ =]complete|--delete-destination/i, except: /what-if/, does: DELETES },
  {
    programs: "gh",
    text: /^repo (?:sync .*--force|archive)|^release upload .*--clobber|^api .*(?:-X|--method)[ =]?DELETE/i,
    does: DELETES,
  },
  {
    programs: "ansible",
    text: /state=(?:absent|stopped)|\b(?:rm -|reboot|shutdown)/,
    unless: "-C --check",
    does: DELETES,
  },
  {
    programs: CLOUDS,
    text: /public-read|\ball(?:Authenticated)?Users\b|--allow-unauthenticated|--publicly-accessible|--acl-public|--public-access[ =](?:blob|container|on)|--allow-blob-public-access true|(?:BlockPublic\w+|RestrictPublicBuckets)"?[=:] ?false|"Principal": ?"\*"|--principal \*|Group=all|--values-to-add all|--group-names all|(?:anonymous|policy) set (?:public|download|upload)/i,
    except: /remove-iam-policy|(?:^| )(?:get|list|describe)\b|\bch -d /,
    does: PUBLIC,
  },
  {
    programs: CLOUDS,
    text: /(?:ingress|firewall|authorized-networks|nsg rule).*(?:0\.0\.0\.0|::)\/0/,
    except: /(?:^| )(?:list|describe)\b/,
    does: PUBLIC,
  },
  {
    programs: "gh glab",
    text: /--visibility[ =]public|^(?:repo|gist) create .*--public|private=false/,
    except: /\blist |^search /,
    does: PUBLIC,
  },
  {
    programs: "npm pnpm yarn bun cargo poetry uv flit hatch vsce",
    text: /^(?:npm )?publish\b|^access (?:public|set status=public)/,
    does: PUBLIC,
  },
  { programs: "twine gem", text: /^(?:upload|push)\b/, does: PUBLIC },
  { programs: "ngrok", verbs: "http tcp", does: PUBLIC },
  { programs: "tailscale", text: /^funnel (?!status)/, does: PUBLIC },
];
