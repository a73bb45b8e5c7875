namespace Cosparse.Numerics;

/// <summary>A rectangle of a plane.</summary>
internal sealed record Window(int Top, int Left, Shape Shape)
{
    /// <summary>This part of a plane whose rows are so long: a copy, unless it is all of it.</summary>
    public T[] Cut<T>(T[] plane, int width)
    {
        if (plane.Length == Shape.Count)
        {
            return plane;
        }

        var part = new T[Shape.Count];
        for (int row = 0; row < Shape[0]; row++)
        {
            Array.Copy(plane, ((Top + row) * width) + Left, part, row * Shape[1], Shape[1]);
        }

        return part;
    }
}
