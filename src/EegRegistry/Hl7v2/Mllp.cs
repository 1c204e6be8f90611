using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using EegRegistry.Configuration;

namespace EegRegistry.Hl7v2;

/// <summary>
/// One connection to a receiver, by the minimal lower layer protocol. It is opened when first needed.
/// </summary>
internal sealed class Mllp(Home home) : IDisposable
{
    private const byte StartBlock = 0x0B;
    private const byte EndBlock = 0x1C;
    private const int LongestAnswerBytes = 1 << 20;

    private readonly Hl7Settings _settings = home.Settings.Hl7;
    private Stream? _stream;

    /// <summary>Sends a message and waits for the answer to that very one.</summary>
    /// <exception cref="IOException">There was none. It may have arrived all the same.</exception>
    public async Task<Acknowledgement> Exchange(OruMessage message, CancellationToken cancellation)
    {
        bool isReused = _stream is not null;
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(TimeSpan.FromSeconds(_settings.TimeoutSeconds));
        try
        {
            _stream ??= await Connect(limit.Token);
            await _stream.WriteAsync((byte[])[StartBlock, .. message.Bytes(), EndBlock, (byte)'\r'], limit.Token);
            while (true)
            {
                // A late second answer to an earlier message says nothing of this one.
                if (
                    Acknowledgement.Parse(await ReadBlock(_stream, limit.Token)) is { } answer
                    && answer.ControlId == message.ControlId
                )
                {
                    return answer;
                }
            }
        }
        catch (IOException) when (isReused)
        {
            // Some receivers hang up after each answer.
            Dispose();
            return await Exchange(message, cancellation);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new IOException("no acknowledgement of the message came in time");
        }
        catch (Exception error) when (error is SocketException or AuthenticationException)
        {
            throw new IOException(error.Message, error);
        }
    }

    public void Dispose()
    {
        _stream?.Dispose();
        _stream = null;
    }

    private static async Task<string> ReadBlock(Stream stream, CancellationToken cancellation)
    {
        List<byte> block = [];
        byte[] next = new byte[1];
        while (block.Count < LongestAnswerBytes && await stream.ReadAsync(next, cancellation) == 1)
        {
            if (next[0] == EndBlock)
            {
                return Encoding.UTF8.GetString([.. block.Skip(block.LastIndexOf(StartBlock) + 1)]);
            }

            block.Add(next[0]);
        }

        throw new IOException("the connection ended without an acknowledgement");
    }

    private async Task<Stream> Connect(CancellationToken cancellation)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        try
        {
            await socket.ConnectAsync(_settings.Host, _settings.Port, cancellation);
            var plain = new NetworkStream(socket, ownsSocket: true);
            if (!_settings.Tls)
            {
                return plain;
            }

            var secure = new SslStream(plain);
            await secure.AuthenticateAsClientAsync(
                new SslClientAuthenticationOptions { TargetHost = _settings.Host, CertificateChainPolicy = Trust() },
                cancellation
            );
            return secure;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>Null trusts what the system does.</summary>
    private X509ChainPolicy? Trust()
    {
        if (_settings.CaFile.Length == 0)
        {
            return null;
        }

        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        policy.CustomTrustStore.ImportFromPemFile(home.Resolve(_settings.CaFile));
        return policy;
    }
}
