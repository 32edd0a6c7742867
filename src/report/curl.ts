import type { Exchange } from '../results/exchange.js';

const secretMark = '[redacted]';
const setByCurl = new Set(['host', 'content-length', 'connection', 'transfer-encoding']);
const unprintable = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/u;

/** One line for bash or zsh that sends the request again. A shell variable stands for each secret. */
export function formatCurl({ request: { method, url, headers, body, truncatedFromBytes } }: Exchange): string {
  const sent = Object.entries(headers).filter(([name]) => !setByCurl.has(name.toLowerCase()));
  const words = [
    'curl --include --globoff',
    sent.some(([name]) => name.toLowerCase() === 'accept-encoding') && '--compressed',
    method === 'HEAD' ? '--head' : method !== 'GET' && `--request ${quote(method)}`,
    `--url ${withVariable(url, 'XIS_SECRET')}`,
    // curl drops a header that ends in a colon, and sends one that ends in a semicolon as empty.
    ...sent.map(
      ([name, value]) => `--header ${withVariable(value ? `${name}: ${value}` : `${name};`, variableFor(name, value))}`,
    ),
    truncatedFromBytes === undefined
      ? body !== undefined && `--data-raw ${withVariable(body, 'XIS_SECRET')}`
      : '--data-binary "@$BODY_FILE"',
  ];
  return words.filter(Boolean).join(' ');
}

function variableFor(header: string, value: string): string {
  return /^Bearer /i.test(value) ? 'XIS_TOKEN' : `XIS_${header.toUpperCase().replace(/\W/g, '_')}`;
}

function withVariable(text: string, variable: string): string {
  return (
    text
      .split(secretMark)
      .map((part) => part && quote(part))
      .join(`"$${variable}"`) || "''"
  );
}

function quote(text: string): string {
  if (/^[A-Za-z]+$/.test(text)) return text;
  if (!unprintable.test(text)) return `'${text.replaceAll("'", "'\\''")}'`;
  // The quote is written as a byte too, so that a shell that does not know $'…' cannot be led out of the string.
  return `$'${text.replace(new RegExp(`${unprintable.source}|['\\\\]`, 'gu'), asBytes)}'`;
}

function asBytes(character: string): string {
  return Buffer.from(character).toString('hex').replace(/../g, '\\x$&');
}
